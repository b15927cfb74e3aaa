package desk

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/words"
	"huso/viewer"
)

// GalleryOrder says which candidates come first.
type GalleryOrder int

// The orders.
const (
	ByTime GalleryOrder = iota
	ByConfidence
	RandomSample
)

// GalleryKeys has the key of each tile of a screen.
const GalleryKeys = "ABCDEFGHIJKLMNOPQRSTUVWX"

// Gallery is a screen of the queue's candidates.
type Gallery struct {
	Open   bool
	Order  GalleryOrder
	Screen []*annotations.Mark
	Left   int // the screen's among them

	down  map[int64]bool
	lanes map[string]viewer.Lane // by channel, so that all tiles have one scale
}

// ToggleGallery shows the queue as a gallery, or goes back to the page.
func (d *Desk) ToggleGallery() {
	switch {
	case d.Gallery.Open:
		d.closeGallery()
		d.Refresh()
	case slices.Contains(app.GalleryTypes, d.Review.Type):
		d.OpenGallery(d.Review.Type)
	case d.Study.Allows(app.WavesPass):
		d.OpenGallery(annotations.Spindle)
	case d.Study.Allows(app.LegsPass):
		d.OpenGallery(annotations.LegMovement)
	default:
		d.Say(i18n.T("The gallery is for spindles, K-complexes and leg movements, and this recording has no channel for them."))
	}
}

// OpenGallery shows the candidates of a type. If it is under review already, the queue's filters stay.
func (d *Desk) OpenGallery(t annotations.Type) {
	if d.Display.Blind {
		d.Say(i18n.T("Suggestions are hidden for blind scoring. Drag on a trace to draw a mark."))
		return
	}
	if !d.Editable() {
		return
	}
	d.Batch(func() {
		if t != d.Review.Type {
			d.SetType(t)
		}
		d.Selected = 0
		d.Gallery.Open, d.Gallery.Screen = true, nil
		d.Gallery.lanes = map[string]viewer.Lane{}
		d.marksChanged = true
		d.Say("")
	})
	d.OnModes()
}

func (d *Desk) closeGallery() {
	if d.Gallery.Open {
		d.Gallery.Open, d.marksChanged = false, true
		d.OnModes()
	}
}

// SetGalleryOrder starts a new screen in another order.
func (d *Desk) SetGalleryOrder(order GalleryOrder) {
	d.Gallery.Order, d.Gallery.Screen = order, nil
	d.Reload()
}

// fillGallery keeps the screen that a person is looking at, so that Enter never accepts what has not been seen.
func (d *Desk) fillGallery() {
	g := &d.Gallery
	open := d.galleryCandidates()
	g.Left = len(open)
	g.Screen = slices.DeleteFunc(g.Screen, func(m *annotations.Mark) bool {
		return !slices.ContainsFunc(open, func(other *annotations.Mark) bool { return other.ID == m.ID })
	})
	if len(g.Screen) == 0 {
		g.Screen = open[:min(len(open), len(GalleryKeys))]
	}
}

func (d *Desk) galleryCandidates() []*annotations.Mark {
	rows := slices.Clone(d.Queue.Rows)
	switch d.Gallery.Order {
	case ByTime:
		slices.SortStableFunc(rows, func(a, b *annotations.Mark) int { return cmp.Compare(a.Onset, b.Onset) })
	case ByConfidence:
		slices.SortStableFunc(rows, func(a, b *annotations.Mark) int { return cmp.Compare(b.Confidence.Value, a.Confidence.Value) })
	case RandomSample:
		rows = nil
		for _, id := range d.Study.Sample(d.Review.Type) {
			rows = append(rows, d.Study.Scoring.Mark(id))
		}
	}
	return slices.DeleteFunc(rows, func(m *annotations.Mark) bool { return m.State != annotations.Candidate })
}

// TurnDown marks a tile to be rejected, or takes that back.
func (d *Desk) TurnDown(tiles ...int) {
	g := &d.Gallery
	if g.down == nil {
		g.down = map[int64]bool{}
	}
	for _, i := range tiles {
		if i >= 0 && i < len(g.Screen) {
			g.down[g.Screen[i].ID] = !g.down[g.Screen[i].ID]
		}
	}
	d.Refresh()
}

// InvertScreen turns down the tiles that are not, and takes back those that are.
func (d *Desk) InvertScreen() {
	var all []int
	for i := range d.Gallery.Screen {
		all = append(all, i)
	}
	d.TurnDown(all...)
}

// DecideScreen rejects the tiles that are turned down and accepts the rest, as one undo step, and brings the next screen.
func (d *Desk) DecideScreen() {
	g := &d.Gallery
	if len(g.Screen) == 0 || !d.Editable() {
		return
	}
	var accepted, rejected []int64
	down := 0
	for _, m := range g.Screen {
		if ids := idsOf(d.Together(m)); g.down[m.ID] {
			rejected, down = append(rejected, ids...), down+1
		} else {
			accepted = append(accepted, ids...)
		}
	}
	said := i18n.Tf("%d accepted, %d rejected. %s takes it back.", len(g.Screen)-down, down, d.KeyOf("undo"))
	g.Screen = nil // what was turned down stays noted, and shows again after an undo
	d.Study.Scoring.Review(accepted, rejected)
	d.Say(said)
}

// ShowTile goes to a tile's page. The gallery is as it was when it is opened again.
func (d *Desk) ShowTile(i int) {
	if i >= 0 && i < len(d.Gallery.Screen) {
		d.ShowMark(d.Gallery.Screen[i])
		d.Say(i18n.Tf("%s goes back to the gallery.", d.KeyOf("gallery")))
	}
}

var tileLengths = map[annotations.Type]time.Duration{
	annotations.Spindle: 4 * time.Second, annotations.KComplex: 8 * time.Second, annotations.LegMovement: 16 * time.Second,
}

// Tiles returns what the screen shows.
func (d *Desk) Tiles() (tiles []viewer.Tile) {
	length := tileLengths[d.Review.Type]
	for i, m := range d.Gallery.Screen {
		start := m.Span().Middle() - length/2
		tile := viewer.Tile{
			Key: GalleryKeys[i : i+1], Mark: m.Span(), Span: recording.Span{Start: start, End: start + length}, Down: d.Gallery.down[m.ID],
			Caption: viewer.Clock(d.Study.Recording.Start, m.Onset) + " · " + d.Describe(m),
		}
		if m.Confidence.Known {
			tile.Caption += fmt.Sprintf(" · %.2f", m.Confidence.Value)
		}
		if lane, found := d.tileLane(m.Channel); found && m.Type == annotations.Spindle {
			tile.Lanes = []viewer.Lane{lane, lane.SigmaBand()}
		} else if found {
			tile.Lanes = []viewer.Lane{lane}
		}
		for _, other := range d.Together(m)[1:] {
			if lane, found := d.tileLane(other.Channel); found && m.Type == annotations.LegMovement {
				tile.Lanes = append(tile.Lanes, lane)
			}
		}
		tiles = append(tiles, tile)
	}
	return tiles
}

// tileLane has the standard filters, whatever the montage. A mark that names no channel of the recording takes the detector's.
func (d *Desk) tileLane(channel string) (viewer.Lane, bool) {
	if lane, known := d.Gallery.lanes[channel]; known {
		return lane, true
	}
	r := d.Study.Recording
	signal, err := r.Signal(channel)
	if channel == "" || err != nil {
		groups, err := detectors.ForType(d.Review.Type).Signals(r, nil)
		if err != nil {
			return viewer.Lane{}, false
		}
		signal = groups[0][0]
	}
	if signal.Role == recording.Other {
		signal.Role = d.Review.Type.Traits().Roles[0]
	}
	lanes := viewer.Montage{Traces: []viewer.Trace{viewer.NewTrace(signal)}}.Lanes(r)
	if len(lanes) == 0 {
		return viewer.Lane{}, false
	}
	lanes[0].Source = signal
	if d.Review.Type == annotations.KComplex {
		lanes[0].Range *= 2
	}
	d.Gallery.lanes[channel] = lanes[0]
	return lanes[0], true
}

// GalleryScale words the scale that all tiles share.
func (d *Desk) GalleryScale() string {
	text := words.Length(tileLengths[d.Review.Type])
	if screen := d.Gallery.Screen; len(screen) > 0 {
		if lane, found := d.tileLane(screen[0].Channel); found {
			text += " × " + words.Number(lane.Range) + " " + viewer.UnitName(lane.Source)
		}
	}
	return text
}

// WhyNoTiles says why the screen is empty.
func (d *Desk) WhyNoTiles() string {
	sampled := app.SampledIn(d.Study.Snapshot(annotations.Filter{Rejected: true}), d.Review.Type)
	share, low, high := sampled.Precision()
	switch {
	case d.Gallery.Order == RandomSample && sampled.Decided > 0:
		return i18n.Tf("%s: in a random sample of %d, the detector's precision is %.2f (95%% interval %.2f to %.2f).",
			viewer.TypeName(d.Review.Type), sampled.Decided, share, low, high)
	case len(d.Queue.Rows) == 0:
		return d.WhyEmpty()
	}
	return i18n.T("No unreviewed candidate is listed.")
}
