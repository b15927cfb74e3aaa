package formats

import (
	"encoding/binary"
	"os"
	"strings"
	"testing"
)

// wfdbFile writes annotations beside a header.
func wfdbFile(t *testing.T, header string, all ...wfdbAnnotation) string {
	t.Helper()
	var data []byte
	word := func(value int) { data = binary.LittleEndian.AppendUint16(data, uint16(value)) }
	var last int64
	for _, a := range all {
		word(wfdbSkip << 10)
		word(int(a.sample-last) >> 16)
		word(int(a.sample - last))
		word(a.code << 10)
		last = a.sample
		if a.aux != "" {
			word(wfdbAux<<10 | len(a.aux))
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
		wfdbAnnotation{0, wfdbNote, "## time resolution: 1000"},
		wfdbAnnotation{1000, wfdbNormal, ""},
		wfdbAnnotation{2500, wfdbNormal, ""},
	)
	if file, err := Read(path, Options{}); brief(file.Marks) != "1+0 heartbeat, 2.5+0 heartbeat" {
		t.Error(brief(file.Marks), err)
	}
}
