package viewer

import (
	"errors"
	"image"
	"maps"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/recording"
)

// Epoch is one epoch on a page.
type Epoch struct {
	recording.Span
	Number     int // from 1
	Scored     annotations.Stage
	Suggested  annotations.Stage
	Confidence float64
	Remark     string
	Second     string // other scorers' stages
	Position   annotations.Type
}

// Page is everything that one picture shows.
type Page struct {
	Span     recording.Span
	Start    time.Time // wall clock of the first sample; zero if unknown
	Missing  []recording.Span
	Lanes    []Lane
	Selected int              // a lane, or −1
	Focus    []recording.Role // lanes of these roles are taller
	Epochs   []Epoch
	Marks    []*annotations.Mark
	Second   []*annotations.Mark // another scorer's
	Series   []Bar
	// Remarks say more about some marks, by ID, in place of their type.
	Remarks   map[int64]Remark
	Synthetic bool
	// Overlaid names the scorers of Second, each of whom has a colour, and is drawn as a legend.
	Overlaid []string
	// Inks are those of the laboratory's own types.
	Inks map[annotations.Type]string
	// Counted is the time from lights off to on; the time outside it is shaded. Zero shades nothing.
	Counted recording.Span
	// Atonic and Active are the seconds that the REM atonia index counts, drawn under the chin.
	Atonic, Active []recording.Span
	// Millimetre is its length on the screen, in device-independent pixels; 0 if that is not known.
	Millimetre float64
}

// Same reports whether two pages would be drawn alike. Marks are never changed in place, so their pointers tell.
func (p Page) Same(o Page) bool {
	sameLane := func(a, b Lane) bool {
		return a.Trace == b.Trace && a.Sigma == b.Sigma && a.Source.Role == b.Source.Role && a.Source.Unit == b.Source.Unit &&
			a.Source.PerUnit == b.Source.PerUnit
	}
	return p.Span == o.Span && p.Start.Equal(o.Start) && p.Selected == o.Selected && p.Synthetic == o.Synthetic &&
		slices.EqualFunc(p.Lanes, o.Lanes, sameLane) && slices.Equal(p.Focus, o.Focus) && slices.Equal(p.Missing, o.Missing) &&
		slices.Equal(p.Epochs, o.Epochs) && slices.Equal(p.Marks, o.Marks) && slices.Equal(p.Second, o.Second) &&
		slices.Equal(p.Series, o.Series) && maps.Equal(p.Remarks, o.Remarks) &&
		slices.Equal(p.Overlaid, o.Overlaid) && maps.Equal(p.Inks, o.Inks) && p.Counted == o.Counted &&
		slices.Equal(p.Atonic, o.Atonic) && slices.Equal(p.Active, o.Active) && p.Millimetre == o.Millimetre
}

// Renderer draws pages into one reused image. It is not safe for concurrent use.
type Renderer struct {
	surface
	Layout  Layout
	palette *Palette
	lanes   []laneWork
	covers  [][]int32
	labels  []image.Rectangle // that have been written over the traces
}

// laneWork is a lane's samples and line, kept between pages for their memory.
type laneWork struct {
	buffer, values []float64
	first          int64
	stroke         stroke
	err            error
}

// NewRenderer returns a renderer that writes in these fonts.
func NewRenderer(fonts Fonts) *Renderer { return &Renderer{surface: surface{fonts: fonts}} }

// Sizes in device-independent pixels.
const (
	marginWidth  = 124
	headerHeight = 22
	eventsHeight = 17
	axisHeight   = 17
	tallestLane  = 170
	lineWidth    = 1.0
)

// Draw reads, filters and draws a page. The image is valid until the next call. If
// a signal cannot be read, the rest of the page is still drawn and the error is returned.
func (r *Renderer) Draw(page Page, palette *Palette, size image.Point, scale float64) (*image.RGBA, error) {
	r.resize(image.Pt(max(size.X, 1), max(size.Y, 1)), scale)
	r.palette, r.labels = palette, r.labels[:0]
	plot := image.Rectangle{image.Pt(r.px(marginWidth), r.px(headerHeight)), size.Sub(image.Pt(0, r.px(eventsHeight+axisHeight)))}
	r.Layout = Layout{Axis: Axis{plot, page.Span}, Scale: scale}
	if plot.Dx() < 8 || plot.Dy() < 8 {
		r.fill(r.img.Rect, palette.Paper)
		return r.img, nil
	}
	// The headroom is for the top trace's slow waves.
	r.Layout.Lanes = stackLanes(page, plot.Min.Y+plot.Dy()/40, plot.Max.Y, r.px(tallestLane))
	page.Lanes = r.Layout.atTrueScale(page)
	for len(r.lanes) < len(page.Lanes) {
		r.lanes = append(r.lanes, laneWork{})
	}
	parallel(len(page.Lanes)+1, func(i int) {
		if i == 0 {
			r.drawBackground(page)
			r.placeMarks(page)
		} else {
			r.lanes[i-1].prepare(page.Lanes[i-1], r.Layout.Lanes[i-1], r.Layout.Axis)
		}
	})
	r.paintTraces(page)
	r.greyUnjudged(page)
	r.drawTones(page)
	r.drawSeries(page)
	r.drawSecond(page)
	r.drawMarks(page)
	r.drawMargin(page)
	var err error
	for _, work := range r.lanes[:len(page.Lanes)] {
		if err == nil {
			err = work.err
		}
	}
	return r.img, err
}

func parallel(n int, work func(i int)) {
	var next atomic.Int64
	run := func() {
		for i := int(next.Add(1) - 1); i < n; i = int(next.Add(1) - 1) {
			work(i)
		}
	}
	var group sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0), 8) - 1 {
		group.Go(run)
	}
	run()
	group.Wait()
}

// Reading more than this for one lane would stall the window.
const mostSamples = 40e6

func (w *laneWork) prepare(lane Lane, box LaneBox, axis Axis) {
	rate := lane.Source.Rate
	w.values = nil
	w.err = errors.New("the page is too long for a channel this fast: choose a shorter one")
	if axis.Span.Length().Seconds()*rate < mostSamples {
		// A sample beyond each edge carries the line to the edge.
		w.values, w.first, w.buffer, w.err = lane.Filtered(w.buffer, axis.Span.Widen(recording.Time(2, rate)))
	}
	for i := 0; i < len(w.values) && (lane.Source.Role == recording.SpO2 || lane.Source.Role == recording.Pulse); i++ {
		if !HasValue(lane.Source.Role, w.values[i]) {
			w.values[i] = math.NaN()
		}
	}
	gain := -float64(box.Height) / lane.Range
	if negativeUp := lane.Source.Role == recording.EEG || lane.Source.Role == recording.EOG; negativeUp != lane.Invert {
		gain = -gain
	}
	centre := 0.0
	if lane.Source.Role == recording.SpO2 {
		_, highest := series.Range(w.values)
		centre = min(100, highest+lane.Range/3) - lane.Range/2
	} else if lane.HighPass == 0 || lane.HighPass >= rate/2 {
		lo, hi := series.Range(w.values)
		centre = (lo + hi) / 2
	}
	left := axis.X(recording.Time(w.first, rate)) - float64(axis.Plot.Min.X)
	step := float64(axis.Plot.Dx()) / (axis.Span.Length().Seconds() * rate)
	w.stroke.trace(w.values, left, step, float64(box.Middle())+0.5-gain*centre, gain, axis.Plot.Dx())
}

// paintTraces splits the work by columns, because traces overlap their neighbours' rows.
func (r *Renderer) paintTraces(page Page) {
	const bands = 4
	plot := r.Layout.Plot
	r.covers = series.Resize(r.covers, bands)
	parallel(bands, func(band int) {
		r.covers[band] = series.Resize(r.covers[band], r.img.Rect.Dy()+2)
		left := plot.Min.X + plot.Dx()*band/bands
		right := plot.Min.X + plot.Dx()*(band+1)/bands
		for i, box := range slices.Backward(r.Layout.Lanes) {
			spill := box.Height
			if role := page.Lanes[i].Source.Role; role == recording.Flow || role == recording.Effort {
				spill = 0 // a movement's swings would hide the next lane's breaths
			}
			clip := image.Rect(left, box.Top-spill, right, box.Bottom+spill).Intersect(plot)
			r.lanes[i].stroke.paint(r.img, clip, plot.Min.X, lineWidth*r.scale, r.palette.inkOf(page.Lanes[i]), r.covers[band])
		}
	})
}

// valueAt returns the displayed value of a lane at an instant on the page.
func (w *laneWork) valueAt(t time.Duration, rate float64) float64 {
	if i := recording.Index(t, rate) - w.first; i >= 0 && i < int64(len(w.values)) {
		return w.values[i]
	}
	return math.NaN()
}
