package recording

import (
	"errors"
	"time"
)

type placedPart struct {
	*Recording
	offset time.Duration
}

// joinedParts reads consecutive files as one. It has its first part's fingerprint: marks count from the
// same first sample, so a scoring file holds whether or not the later parts are there.
type joinedParts []placedPart

func (j joinedParts) read(dst []float64, channel int, first int64) error {
	for _, p := range j {
		held := p.Channels[channel].Samples
		if count := min(held-first, int64(len(dst))); count > 0 {
			if err := p.source.read(dst[:count], channel, first); err != nil {
				return err
			}
			dst = dst[count:]
		}
		first = max(0, first-held)
	}
	return nil
}

func (j joinedParts) annotations() (notes []Annotation, _ error) {
	for _, p := range j {
		own, err := p.source.annotations()
		if err != nil {
			return nil, err
		}
		for _, note := range own {
			note.Onset += p.offset
			notes = append(notes, note)
		}
	}
	return notes, nil
}

func (j joinedParts) fingerprint() (string, error) { return j[0].Fingerprint() }

func (j joinedParts) formerFingerprint() (string, error) { return j[0].FormerFingerprint() }

func (j joinedParts) Close() (err error) {
	for _, p := range j {
		err = errors.Join(err, p.Close())
	}
	return err
}
