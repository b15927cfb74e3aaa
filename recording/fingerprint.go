package recording

import (
	"crypto/sha256"
	"fmt"
	"io"
)

// probe hashes the length of data and 16 pieces spread over it, which takes
// the same time for a night as for a week.
func probe(data *io.SectionReader) (string, error) {
	const pieces = 16
	hash := sha256.New()
	piece := make([]byte, min(4096, data.Size()))
	for i := range int64(pieces) {
		if _, err := data.ReadAt(piece, (data.Size()-int64(len(piece)))*i/(pieces-1)); err != nil && len(piece) > 0 {
			return "", err
		}
		hash.Write(piece)
	}
	return fmt.Sprintf("%d-%x", data.Size(), hash.Sum(nil)[:12]), nil
}
