// Package manual shows the embedded manual in a window of its own.
package manual

import (
	"regexp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"huso/internal/handbook"
	"huso/internal/i18n"
	"huso/ui/internal/look"
)

var link = regexp.MustCompile(`(!?)\[([^\]]*)\]\(([^)]*)\)`)

// Show opens the manual at its first page, in a language as far as it has been translated.
func Show(application fyne.App, language string) fyne.Window {
	w := application.NewWindow(i18n.T("Manual") + " — Huso")
	body := container.NewVBox()
	scroll := container.NewVScroll(container.NewPadded(body))
	contents := container.NewVBox()
	var buttons []*look.Button
	turnTo := func(i int) {
		for k, button := range buttons {
			look.SetLit(button, k == i)
		}
		body.Objects = render(handbook.Page(handbook.Pages[i], language))
		scroll.ScrollToTop()
		scroll.Refresh()
	}
	for i, name := range handbook.Pages {
		title, _, _ := strings.Cut(strings.TrimPrefix(handbook.Page(name, language), "# "), "\n")
		buttons = append(buttons, look.FlatButton(title, func() { turnTo(i) }))
		buttons[i].Alignment = widget.ButtonAlignLeading
		contents.Add(buttons[i])
	}
	w.Canvas().SetOnTypedKey(func(event *fyne.KeyEvent) {
		if event.Name == fyne.KeyEscape {
			w.Close()
		}
	})
	w.SetContent(container.NewBorder(nil, nil, contents, nil, scroll))
	w.Resize(fyne.NewSize(1040, 700))
	turnTo(0)
	w.Show()
	return w
}

// render sets a page block by block. Fyne's Markdown has no tables and cannot read embedded pictures.
func render(page string) (blocks []fyne.CanvasObject) {
	for i, part := range strings.Split(page, "```") {
		if i%2 == 1 {
			_, code, _ := strings.Cut(part, "\n")
			blocks = append(
				blocks,
				&widget.Label{Text: strings.TrimSpace(code), Wrapping: fyne.TextWrapBreak, TextStyle: fyne.TextStyle{Monospace: true}},
			)
			continue
		}
		for block := range strings.SplitSeq(strings.TrimSpace(part), "\n\n") {
			switch found := link.FindStringSubmatch(block); {
			case strings.HasPrefix(block, "|"):
				blocks = append(blocks, table(block))
			case found != nil && found[1] == "!":
				picture := canvas.NewImageFromResource(fyne.NewStaticResource(found[3], handbook.Picture(found[3])))
				picture.FillMode = canvas.ImageFillContain
				picture.SetMinSize(fyne.NewSize(400, 460))
				blocks = append(blocks, picture)
			default:
				blocks = append(blocks, text(block))
			}
		}
	}
	return blocks
}

func text(markdown string) *widget.RichText {
	rich := widget.NewRichTextFromMarkdown(link.ReplaceAllString(markdown, "*$2*"))
	rich.Wrapping = fyne.TextWrapWord
	return rich
}

func table(markdown string) fyne.CanvasObject {
	rows := container.New(layout.NewCustomPaddedVBoxLayout(0))
	for i, line := range strings.Split(markdown, "\n") {
		cells := container.NewGridWithRows(1)
		for cell := range strings.SplitSeq(strings.TrimSuffix(strings.TrimPrefix(line, "|"), "|"), "|") {
			cell = strings.TrimSpace(cell)
			if i == 0 && cell != "" {
				cell = "**" + cell + "**"
			}
			cells.Add(text(cell))
		}
		if i != 1 { // the rule under the header
			rows.Objects = append(rows.Objects, cells, widget.NewSeparator())
		}
	}
	return rows
}
