package report

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/internal/agreement"
	"huso/app/internal/output"
	"huso/app/report/internal/pdf"
	"huso/internal/i18n"
	"huso/internal/release"
	"huso/viewer"
)

// UsualPassMark is the per cent of agreement that laboratories usually ask for.
const UsualPassMark = 85

// ReliabilityPage is a check between scorers, for a laboratory's records.
type ReliabilityPage struct {
	app.Reliability
	Reference, Other string
	PassMark         float64 // per cent
}

// Lines words it, the title first.
func (p ReliabilityPage) Lines() []string {
	lines := []string{
		i18n.T("Reliability between scorers"),
		i18n.Tf(
			"%s against the reference %s, over the %d epochs that both staged; %d are usual.",
			p.Other,
			p.Reference,
			p.Epochs,
			agreement.UsualEpochs,
		),
	}
	titles := map[string]string{}
	for _, pass := range app.Passes {
		titles[pass.ID] = i18n.T(pass.Title)
		switch share := p.Shares()[annotations.Pass(pass.ID)]; {
		case share == nil:
		case !share.Agreement.Known():
			lines = append(lines, i18n.Tf("%s: not compared, since one of them has marked none.", titles[pass.ID]))
		case 100*float64(share.Agreement) >= p.PassMark-1e-9:
			lines = append(
				lines,
				i18n.Tf(
					"%s: %.1f%% agree (kappa %v), which passes at %g%%.",
					titles[pass.ID],
					100*float64(share.Agreement),
					share.Kappa,
					p.PassMark,
				),
			)
		default:
			lines = append(
				lines,
				i18n.Tf(
					"%s: %.1f%% agree (kappa %v), which is UNDER %g%%.",
					titles[pass.ID],
					100*float64(share.Agreement),
					share.Kappa,
					p.PassMark,
				),
			)
		}
	}
	lines = append(lines, "", i18n.Tf("To talk over, with the reference's answer first: %d.", len(p.Differences)))
	for _, d := range p.Differences {
		answers := cmp.Or(viewer.TypeName(d.Reference), i18n.T("none")) + " / " + cmp.Or(viewer.TypeName(d.Other), i18n.T("none"))
		lines = append(lines, i18n.Tf("Epoch %d", d.Epoch)+" · "+titles[d.Question]+": "+answers)
	}
	return lines
}

// Save writes it as a PDF.
func (p ReliabilityPage) Save(path string, inputs []string) error {
	if !strings.EqualFold(filepath.Ext(path), ".pdf") {
		return fmt.Errorf("the extension of %s picks no format: use .pdf", path)
	}
	lines := slices.Insert(p.Lines(), 1, time.Now().Format(time.DateOnly)+" · Huso "+release.Name())
	return output.Write(path, output.Report, inputs, func(w io.Writer) error { return pdf.WriteLines(w, lines) })
}
