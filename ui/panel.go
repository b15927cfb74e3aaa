package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"huso/internal/i18n"
	"huso/ui/internal/look"
)

// sidePanel holds the tabs at the right of the traces.
type sidePanel struct {
	desk      *room
	tabs      *container.AppTabs
	inspector *inspector
	summary   *summaryPanel
	frame     *fyne.Container
}

const (
	panelWidth   = 312
	inspectWidth = 460
)

// The tabs, in order.
const (
	reviewTab = iota
	inspectTab
	summaryTab
)

func newSidePanel(d *room) *sidePanel {
	p := &sidePanel{desk: d, inspector: newInspector(d), summary: newSummaryPanel(d)}
	p.tabs = container.NewAppTabs(container.NewTabItem(i18n.T("Review"), d.review.content), container.NewTabItem(i18n.T("Inspect"), p.inspector.holder),
		container.NewTabItem(i18n.T("Summary"), p.summary.content))
	p.tabs.OnSelected = func(*container.TabItem) { p.setShown(true) }
	look.SetVisible(p.tabs, !d.window.prefs.Window.HidePanel)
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
	if p.showing(inspectTab) {
		return inspectWidth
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
	look.SetVisible(p.tabs, shown)
	p.frame.Refresh()
	p.update(true)
}

func (p *sidePanel) showing(tab int) bool { return p.tabs.Visible() && p.tabs.SelectedIndex() == tab }

// toggleInspect opens the inspector, or goes back to the review.
func (p *sidePanel) toggleInspect() {
	tab := inspectTab
	if p.showing(inspectTab) {
		tab = reviewTab
	}
	if p.tabs.SelectIndex(tab); p.desk.window.prefs.Window.HidePanel {
		p.desk.togglePanel()
	}
}

// update works only for the tab in view.
func (p *sidePanel) update(marksChanged bool) {
	if p.showing(inspectTab) || p.inspector.own != nil {
		p.inspector.follow(marksChanged)
	}
	if p.showing(summaryTab) && marksChanged {
		p.summary.reload()
	}
}

func (p *sidePanel) close() { p.inspector.close() }
