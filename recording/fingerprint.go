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

// Fingerprint identifies the samples. It survives renaming the file, anonymising
// its header, and changing or removing its annotations.
func (r *Recording) Fingerprint() (string, error) { return r.source.fingerprint() }

// formerSource is a format whose fingerprint release 0.1.0 took in another way.
type formerSource interface {
	formerFingerprint() (string, error)
}

// FormerFingerprint is the fingerprint as release 0.1.0 took it: over an EDF's
// annotation bytes too, and without a text recording's empty rows.
func (r *Recording) FormerFingerprint() (string, error) {
	if former, differs := r.source.(formerSource); differs {
		return former.formerFingerprint()
	}
	return r.Fingerprint()
}

func (f *edfFile) formerFingerprint() (string, error) { return probe(f.allBytes()) }

func (f *edfFile) allBytes() *io.SectionReader {
	return io.NewSectionReader(f, f.dataStart, f.records*f.recordSize)
}

func (f *edfFile) fingerprint() (string, error) { return probe(f.sampleBytesAlone()) }

func (f *edfFile) sampleBytesAlone() *io.SectionReader {
	samples := edfSampleBytes{edfFile: f}
	for _, s := range f.signals {
		samples.perRecord += s.samples * f.sampleBytes
	}
	return io.NewSectionReader(samples, 0, f.records*samples.perRecord)
}

// edfSampleBytes reads the data records as if the annotation channels were not there.
type edfSampleBytes struct {
	*edfFile
	perRecord int64
}

func (f edfSampleBytes) ReadAt(dst []byte, at int64) (int, error) {
	for done := 0; done < len(dst); {
		record := (at + int64(done)) / f.perRecord
		within := (at + int64(done)) % f.perRecord
		for _, s := range f.signals {
			size := s.samples * f.sampleBytes
			if within >= size {
				within -= size
				continue
			}
			piece := dst[done:min(len(dst), done+int(size-within))]
			if _, err := f.edfFile.ReadAt(piece, f.dataStart+record*f.recordSize+s.offset+within); err != nil {
				return done, err
			}
			done, within = done+len(piece), 0
		}
	}
	return len(dst), nil
}
