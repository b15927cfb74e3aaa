package dialogs

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

// Pair is the agreement of two scorers.
type Pair struct {
	One, Reference string
	app.Comparison
}

// Agreement shows each pair's kappa, confusion and F1.
func (h *Host) Agreement(pairs []Pair, export func()) {
	body := container.NewVBox()
	for _, p := range pairs {
		body.Add(look.Heading(p.One + " · " + p.Reference))
		if p.Stages.Epochs > 0 {
			body.Add(
				look.Paragraph(
					i18n.Tf("Kappa %s over the %d epochs that both scored", words.Figure(p.Stages.Kappa), p.Stages.Epochs) + ". " +
						i18n.Tf("Rows: %s. Columns: %s.", p.Reference, p.One),
				),
			)
			body.Add(confusionOf(p.Stages))
		} else if len(p.Events) == 0 {
			body.Add(look.Paragraph(i18n.T("They have scored nothing of the same kind.")))
		}
		for i, a := range p.Events {
			body.Add(
				look.Paragraph(
					i18n.Tf(
						"%s: F1 %s; %d matched, %d extra, %d missed",
						viewer.TypeName(p.Types[i]),
						words.Figure(a.F1),
						a.TP,
						a.FP,
						a.FN,
					),
				),
			)
		}
	}
	h.show(i18n.T("Agreement"), container.NewVScroll(body), 620, 560, closing(i18n.T("Export…"), export), dismiss())
}

func confusionOf(stages app.StageAgreement) fyne.CanvasObject {
	matrix := container.NewGridWithColumns(6, look.Gap(0, 0))
	for _, stage := range annotations.Stages {
		matrix.Add(look.NewCaption(stage.String(), look.Faint))
	}
	for k, row := range stages.Confusion {
		matrix.Add(look.NewCaption(annotations.Stages[k].String(), look.Faint))
		for j, count := range row {
			cell := look.NewCaption(strconv.Itoa(count), look.Plain)
			if j == k {
				cell = look.NewCaption(strconv.Itoa(count), look.Accent).Bold()
			}
			matrix.Add(cell)
		}
	}
	return matrix
}

// History lists the rows of app.Study.History, the latest first.
func (h *Host) History(rows [][]string, export func()) {
	list := look.NewList(
		func() int { return len(rows) },
		func() *look.Caption { return look.NewCaption("", look.Plain).Fixed(600) },
		func(i int, line *look.Caption) {
			r := rows[len(rows)-1-i]
			when := strings.Replace(r[0][:len(time.DateTime)], "T", " ", 1)
			action := words.Action(annotations.Action(r[2]))
			line.Set(viewer.OneLine(fmt.Sprintf("%s · %s · %s %s: %s » %s", when, r[1], action, r[3], r[4], r[5]), 200), look.Plain)
		},
	)
	h.show(i18n.T("Edit history"), list, 1150, 600, closing(i18n.T("Export…"), export), dismiss())
}

// Rivals lets the user choose among scoring files that each hold work. None is changed or removed.
func (h *Host) Rivals(question *app.RivalFilesError, open func(path string)) {
	rows := container.NewVBox(look.Paragraph(i18n.T("Each of these files holds work on this recording that the others lack. " +
		"The one that you choose opens from now on; the others are kept, and can be imported.")))
	d := h.show(i18n.T("Which scoring?"), container.NewVScroll(rows), 720, 400, cancel())
	for _, rival := range question.Rivals {
		choose := look.NewButton(i18n.T("Open this one"), func() { d.Hide(); open(rival.Path) })
		about := i18n.Tf("%d decisions, last changed %s", rival.Decisions, rival.Changed.Format("2006-01-02 15:04"))
		path := &widget.Label{Text: rival.Path, Wrapping: fyne.TextWrapBreak}
		rows.Add(widget.NewSeparator())
		rows.Add(container.NewBorder(nil, nil, nil, container.NewCenter(choose), container.NewVBox(look.Heading(about), path)))
	}
}

// Record shows some lines that can be saved.
func (h *Host) Record(title string, lines []string, save func()) {
	h.show(title, container.NewVScroll(look.Paragraph(strings.Join(lines, "\n"))), 720, 460, closing(i18n.T("Save…"), save), dismiss())
}
