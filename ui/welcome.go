package ui

import (
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/app/cli"
	"huso/assets"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// showWelcome shows the first page, with the reason if a file has just failed to open.
func (w *window) showWelcome(problem string) {
	logo := canvas.NewImageFromResource(fyne.NewStaticResource("huso.svg", assets.Icon))
	logo.FillMode = canvas.ImageFillContain
	logo.SetMinSize(fyne.NewSquareSize(92))
	choose := look.NewButton(i18n.T("Open a recording…"), w.chooseRecording)
	try := look.NewButton(
		i18n.T("Try the synthetic demo"),
		func() { w.openDemo(nil) },
	)
	choose.Icon = theme.FolderOpenIcon()
	choose.Importance = widget.HighImportance
	try.Icon = theme.MediaPlayIcon()
	if !w.prefs.TourSeen {
		try.Text = i18n.T("Take a short tour")
		try.OnTapped = w.openTour
	}
	page := container.NewVBox(
		logo,
		&widget.Label{
			Text:      "Huso",
			Alignment: fyne.TextAlignCenter,
			TextStyle: fyne.TextStyle{Bold: true},
			SizeName:  theme.SizeNameHeadingText,
		},
		&widget.Label{Text: i18n.T("Score a night, and correct what the detectors propose."), Alignment: fyne.TextAlignCenter},
		look.Gap(520, 8),
		container.NewGridWithColumns(3, choose, look.NewButton(i18n.T("Open a folder…"), w.chooseFolder), try),
		&widget.Label{
			Text:       i18n.T("Or drop a folder here, or a file: EDF, BDF, WFDB, BrainVision, FIF, EEGLAB or text."),
			Alignment:  fyne.TextAlignCenter,
			Importance: widget.LowImportance,
		},
	)
	if w.prefsErr != nil && problem == "" {
		problem = words.Sentence(words.Error(w.prefsErr))
	}
	if problem != "" {
		page.Add(&widget.Label{Text: problem, Wrapping: fyne.TextWrapWord, Importance: widget.DangerImportance})
	}
	title := widget.NewLabelWithStyle(i18n.T("Recent studies"), fyne.TextAlignLeading, fyne.TextStyle{Bold: true})
	for _, recent := range w.prefs.Recent {
		if _, err := os.Stat(recent.Path); err != nil {
			continue
		}
		if title != nil {
			page.Add(title)
			title = nil
		}
		open := look.FlatButton(filepath.Base(recent.Path), func() { w.open(cli.Launch{Path: recent.Path}) })
		open.Icon = theme.FileIcon()
		folder := &widget.Label{Text: filepath.Dir(recent.Path), Importance: widget.LowImportance, Truncation: fyne.TextTruncateEllipsis}
		page.Add(container.NewBorder(nil, nil, open, nil, folder))
	}
	caution := &widget.Label{
		Text:       i18n.T("Research and teaching software, not a medical device."),
		Alignment:  fyne.TextAlignCenter,
		Importance: widget.LowImportance,
	}
	w.SetTitle("Huso")
	w.SetContent(container.NewBorder(nil, caution, nil, nil, container.NewCenter(page)))
	w.bind()
}
