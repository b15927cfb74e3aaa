package formats

import (
	"encoding/binary"
	"os"
	"strings"
	"testing"
)

// Codes of the WFDB annotation format.
const (
	codeNormal = 1
	codeNote   = 22
	codeSkip   = 59
	codeAux    = 63
)

type madeAnnotation struct {
	sample int64
	code   int
	aux    string
}

// wfdbFile writes annotations beside a header.
func wfdbFile(t *testing.T, header string, all ...madeAnnotation) string {
	t.Helper()
	var data []byte
	word := func(value int) { data = binary.LittleEndian.AppendUint16(data, uint16(value)) }
	var last int64
	for _, a := range all {
		word(codeSkip << 10)
		word(int(a.sample-last) >> 16)
		word(int(a.sample - last))
		word(a.code << 10)
		last = a.sample
		if a.aux != "" {
			word(codeAux<<10 | len(a.aux))
			data = append(append(data, a.aux...), make([]byte, len(a.aux)%2)...)
		}
	}
	path := saved(t, "record.ann", append(data, 0, 0))
	_ = os.WriteFile(strings.TrimSuffix(path, ".ann")+".hea", []byte(header), 0o644)
	return path
}

func TestWFDBTimesCountInTheFilesOwnResolution(t *testing.T) {
	path := wfdbFile(
		t,
		"record 0 100\n",
		madeAnnotation{0, codeNote, "## time resolution: 1000"},
		madeAnnotation{1000, codeNormal, ""},
		madeAnnotation{2500, codeNormal, ""},
	)
	if file, err := Read(path, Options{}); brief(file.Marks) != "1+0 heartbeat, 2.5+0 heartbeat" {
		t.Error(brief(file.Marks), err)
	}
}
