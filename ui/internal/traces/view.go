// Package traces shows a page, and turns the mouse into callbacks.
package traces

import (
	"image"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/app"
	"huso/recording"
	"huso/ui/internal/look"
	"huso/viewer"
)

// Highlights are drawn over the page by objects of their own, so they repaint no trace.
type Highlights struct {
	Mark    int64             // the selected mark's ID
	Theirs  *annotations.Mark // the selected one of those that are overlaid
	Ruler   *viewer.Stretch   // the measured selection
	Reading string
	Epoch   recording.Span // the epoch that a key would score, on a page of several
	Shaded  recording.Span // what the other pane shows
}

// View shows a page and turns the mouse into callbacks. It knows no study.
type View struct {
	widget.BaseWidget

	Page       func() viewer.Page
	NextPage   func() viewer.Page    // to draw ahead; it may be nil
	Drawing    func(lane int) string // what a drag there draws
	Editable   func() int            // how many lanes, from the top
	Measuring  func() bool
	OnError    func(error)
	OnSelect   func(mark *annotations.Mark, at time.Duration) // mark is nil for empty space
	OnTheirs   func(overlaid *annotations.Mark)
	OnResized  func() // it may be nil
	OnLane     func(lane int)
	OnCreate   func(viewer.Stretch)
	OnMove     func(mark *annotations.Mark, to recording.Span)
	OnMeasure  func(s viewer.Stretch, final bool) (reading string)
	OnScroll   func(by time.Duration)
	OnMenu     func(mark *annotations.Mark, lane int, at time.Duration, where fyne.Position)
	OnWheel    func(lane int, forward bool) // lane is −1 over the traces
	Highlights Highlights

	pages                *pager
	image                *look.Picture
	selection, band, tab *canvas.Rectangle
	readingBack          *canvas.Rectangle
	reading              *canvas.Text
	shade                *canvas.Rectangle
	dispatch             func(func())
	preview              string // of the drag
	gesture              *gesture
	hovered              viewer.Part
	wheel                float32
}

// New returns a view whose callbacks have yet to be set.
func New(jobs *app.Jobs, dispatch func(func())) *View {
	v := &View{
		dispatch: dispatch, shade: &canvas.Rectangle{},
		pages: newPager(jobs), selection: &canvas.Rectangle{StrokeWidth: 1.5}, band: &canvas.Rectangle{}, tab: &canvas.Rectangle{},
		readingBack: &canvas.Rectangle{}, reading: &canvas.Text{TextSize: 12},
	}
	v.image = look.NewPicture(func(size image.Point, scale float64) image.Image {
		img, err := v.pages.draw(picturing{v.Page(), look.Palette(), size, scale})
		if v.NextPage != nil {
			v.pages.prepare(picturing{v.NextPage(), look.Palette(), size, scale})
		}
		v.OnError(err)
		v.showHighlights()
		return img
	})
	v.ExtendBaseWidget(v)
	return v
}

func (v *View) CreateRenderer() fyne.WidgetRenderer {
	return &look.Renderer{
		Parts:   []fyne.CanvasObject{v.image.Raster, v.shade, v.tab, v.selection, v.band, v.readingBack, v.reading},
		Arrange: v.arrange, Update: v.Update, Least: func() fyne.Size { return fyne.NewSize(360, 110) },
	}
}

func (v *View) arrange(size fyne.Size) {
	if v.OnResized != nil {
		v.OnResized()
	}
	v.image.Resize(size)
}

// Layout leaves out the lanes that only show something, so the mouse finds nothing in them.
func (v *View) Layout() viewer.Layout {
	l := v.pages.shown.Layout
	l.Lanes = l.Lanes[:min(len(l.Lanes), v.Editable())]
	return l
}

// rows returns the rows that a lane's waves take, or the whole plot for no lane.
func (v *View) rows(lane int) (top, bottom int) {
	l := v.Layout()
	if lane < 0 || lane >= len(l.Lanes) {
		return l.Plot.Min.Y, l.Plot.Max.Y
	}
	box := l.Lanes[lane]
	return box.Middle() - box.Height/2, box.Middle() + box.Height/2
}

func (v *View) showHighlights() {
	l := v.Layout()
	h := v.Highlights
	accent := look.Palette().Accent
	v.selection.StrokeColor = accent
	v.selection.FillColor = look.Translucent(accent, 16)
	v.band.FillColor = look.Translucent(accent, 48)
	v.tab.FillColor = look.Translucent(accent, 44)
	selected := false
	for _, box := range l.Marks {
		if box.Mark.ID == h.Mark && h.Mark != 0 {
			top, _ := v.rows(box.Lane)
			selected = true
			v.image.Place(v.selection, image.Rect(box.Line.Min.X, top, box.Line.Max.X, box.Line.Max.Y).Inset(-int(2*l.Scale)))
		}
	}
	for _, box := range l.Overlaid {
		if h.Theirs != nil && *box.Mark == *h.Theirs {
			_, bottom := v.rows(box.Lane)
			selected = true
			v.image.Place(v.selection, box.Line.Union(image.Rect(box.Line.Min.X, bottom-1, box.Line.Max.X, bottom)).Inset(-int(2*l.Scale)))
		}
	}
	look.SetVisible(v.selection, selected)
	look.SetVisible(v.tab, h.Epoch.Length() > 0)
	if h.Epoch.Length() > 0 {
		v.image.Place(v.tab, l.Band(h.Epoch, 0, l.Plot.Min.Y))
	}
	look.SetVisible(v.shade, h.Shaded.Length() > 0)
	if h.Shaded.Length() > 0 {
		v.shade.FillColor = look.Translucent(accent, 26)
		v.image.Place(v.shade, l.Band(h.Shaded, l.Plot.Min.Y, l.Plot.Max.Y))
	}
	band := h.Ruler
	if v.gesture != nil && v.gesture.result != nil {
		band, h.Reading = v.gesture.result, v.preview
	}
	banded := band != nil && band.Overlaps(l.Span)
	look.SetVisible(v.band, banded)
	look.SetVisible(v.reading, banded && h.Reading != "")
	look.SetVisible(v.readingBack, banded && h.Reading != "")
	if banded {
		top, bottom := v.rows(band.Lane)
		v.image.Place(v.band, l.Band(band.Span, top, bottom))
		v.showReading(h.Reading)
	}
}

func (v *View) showReading(text string) {
	v.reading.Text = text
	v.reading.Color = look.Palette().Paper
	v.readingBack.FillColor = look.Palette().Accent
	size := v.reading.MinSize().AddWidthHeight(12, 4)
	at := fyne.NewPos(min(v.band.Position().X, v.Size().Width-size.Width), max(0, v.band.Position().Y-size.Height))
	v.readingBack.Move(at)
	v.readingBack.Resize(size)
	v.reading.Move(at.AddXY(6, 2))
	v.reading.Refresh()
}

// Update shows the page and the highlights as they are now. A page that has not changed is neither drawn nor sent to the screen again.
func (v *View) Update() {
	if v.pages.current.same(picturing{v.Page(), look.Palette(), v.image.Size, v.image.Scale}) {
		v.showHighlights()
	} else {
		v.image.Redraw()
	}
}
