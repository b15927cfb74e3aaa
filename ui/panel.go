package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// sidePanel holds the tabs at the right of the traces.
type sidePanel struct {
	desk  *desk
	tabs  *container.AppTabs
	frame *fyne.Container
}

const panelWidth = 312

func newSidePanel(d *desk) *sidePanel {
	p := &sidePanel{desk: d, tabs: container.NewAppTabs(container.NewTabItem(tr("Review"), d.review.content))}
	setVisible(p.tabs, !d.window.prefs.Window.HidePanel)
	return p
}

// beside returns the traces with the panel at their right.
func (p *sidePanel) beside(traces fyne.CanvasObject) fyne.CanvasObject {
	p.frame = container.New(p, traces, p.tabs)
	return p.frame
}

func (p *sidePanel) width() float32 {
	if !p.tabs.Visible() {
		return 0
	}
	return panelWidth
}

func (p *sidePanel) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(size.SubtractWidthHeight(p.width(), 0))
	p.tabs.Move(fyne.NewPos(size.Width-p.width()+2, 0))
	p.tabs.Resize(fyne.NewSize(max(p.width(), panelWidth)-4, size.Height))
}

func (p *sidePanel) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[0].MinSize().AddWidthHeight(panelWidth, 0)
}

func (p *sidePanel) setShown(shown bool) {
	setVisible(p.tabs, shown)
	p.frame.Refresh()
}

func (p *sidePanel) update(bool) {}

func (p *sidePanel) close() {}
