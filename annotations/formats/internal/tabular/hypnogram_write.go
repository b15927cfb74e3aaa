package tabular

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/internal/i18n"
)

// WriteHypnogram writes a stage a line from the first sample, with ? for an unscored epoch.
func WriteHypnogram(w io.Writer, file draft.File) error {
	h, heading := annotations.NewHypnogram(file.Marks), ""
	if file.Synthetic {
		heading = "# " + draft.SyntheticWord + "\n"
	}
	return writeEpochs(w, heading, h, int((h.Span().End+h.Epoch/2-1)/h.Epoch))
}

// WriteLunaEpochs writes an .eannot. Luna takes every line for an epoch, a comment too,
// and wants exactly as many as the recording holds whole.
func WriteLunaEpochs(w io.Writer, file draft.File) error {
	h := annotations.NewHypnogram(file.Marks)
	if file.Duration < h.Epoch {
		return WriteHypnogram(w, draft.File{Marks: file.Marks})
	}
	return writeEpochs(w, "", h, int(file.Duration/h.Epoch))
}

func writeEpochs(w io.Writer, heading string, h annotations.Hypnogram, count int) error {
	if len(h.Stages) == 0 {
		return errors.New("a hypnogram needs stages, and this scoring has none")
	}
	var text strings.Builder
	for i := range count {
		text.WriteString(draft.StageWord(h.At(time.Duration(i)*h.Epoch+h.Epoch/2)) + "\n")
	}
	_, err := io.WriteString(w, heading+text.String())
	return err
}

func LunaEpochLosses(file draft.File) (losses []string) {
	h := annotations.NewHypnogram(file.Marks)
	if file.Duration < h.Epoch {
		losses = append(
			losses,
			i18n.Later("Luna wants a line for every epoch of the recording, whose length is not known: give it with --recording"),
		)
	} else if surplus := (h.Span().End - file.Duration.Truncate(h.Epoch) + h.Epoch/2) / h.Epoch; surplus > 0 {
		losses = append(losses, fmt.Sprintf("Luna takes the recording's whole epochs only: the last %d scored ones are left out", surplus))
	}
	if file.Synthetic {
		losses = append(losses, i18n.Later("this format cannot say that the night is synthetic"))
	}
	return losses
}
