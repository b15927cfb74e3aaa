package viewer

import (
	"cmp"
	"image"
	"time"

	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// The grid of a gallery's screen.
const (
	GalleryColumns = 4
	GalleryRows    = 6
)

// Tile is one candidate with its context.
type Tile struct {
	Key, Caption string
	Span, Mark   recording.Span
	// Lanes share the tile's height; the first takes the most.
	Lanes []Lane
	Down  bool // turned down
}

// Gallery draws a screen of tiles into one reused image. It is not safe for concurrent use.
type Gallery struct {
	surface
	work [GalleryColumns * GalleryRows]struct {
		lanes []laneWork
		cover []int32
	}
}

// NewGallery returns a gallery that writes in these fonts.
func NewGallery(fonts Fonts) *Gallery { return &Gallery{surface: surface{fonts: fonts}} }

// TileAt returns the place of the tile under a pixel.
func (g *Gallery) TileAt(p image.Point) int {
	size := g.img.Rect.Size()
	return min(GalleryRows-1, p.Y*GalleryRows/size.Y)*GalleryColumns + min(GalleryColumns-1, p.X*GalleryColumns/size.X)
}

func (g *Gallery) box(i int) image.Rectangle {
	size, column, row := g.img.Rect.Size(), i%GalleryColumns, i/GalleryColumns
	whole := image.Rect(column*size.X/GalleryColumns, row*size.Y/GalleryRows, (column+1)*size.X/GalleryColumns, (row+1)*size.Y/GalleryRows)
	return whole.Inset(g.px(2))
}

// Draw returns the picture, valid until the next call, and the first error of reading.
func (g *Gallery) Draw(tiles []Tile, p *Palette, size image.Point, scale float64) (_ *image.RGBA, err error) {
	g.resize(image.Pt(max(size.X, 1), max(size.Y, 1)), scale)
	g.fill(g.img.Rect, Mix(p.Margin, p.StrongGrid, 0.5))
	if g.box(0).Dx() < 16 || g.box(0).Dy() < g.px(24) || len(tiles) == 0 {
		return g.img, nil
	}
	parallel(len(tiles), func(i int) { g.drawTraces(i, tiles[i], p) })
	for i, tile := range tiles {
		g.drawWords(g.box(i), tile, p)
		for _, work := range g.work[i].lanes[:len(tile.Lanes)] {
			err = cmp.Or(err, work.err)
		}
	}
	return g.img, err
}

func (g *Gallery) drawTraces(i int, tile Tile, p *Palette) {
	box, work := g.box(i), &g.work[i]
	axis := Axis{box, tile.Span}
	g.fill(box, p.Paper)
	mark, colour := axis.Band(tile.Mark, box.Min.Y, box.Max.Y).Intersect(box), p.Automatic
	g.tint(mark, colour, 0.1)
	for t := tile.Span.Start + time.Second; t < tile.Span.End; t += time.Second {
		x := int(axis.X(t))
		g.fill(image.Rect(x, box.Min.Y, x+g.px(1), box.Max.Y), p.Grid)
	}
	mark.Min.Y = mark.Max.Y - g.px(3)
	g.fill(mark, colour)
	work.lanes = append(work.lanes, make([]laneWork, max(0, len(tile.Lanes)-len(work.lanes)))...)
	work.cover = series.Resize(work.cover, g.img.Rect.Dy()+2)
	top := box.Min.Y + g.px(8)
	for k, lane := range tile.Lanes {
		height := (box.Max.Y - top) / (len(tile.Lanes) - k)
		if k+1 < len(tile.Lanes) && tile.Lanes[k+1].Sigma {
			height = (box.Max.Y - top) * 2 / 3
		}
		work.lanes[k].prepare(lane, LaneBox{Top: top, Bottom: top + height, Height: height}, axis)
		work.lanes[k].stroke.paint(g.img, box, box.Min.X, lineWidth*g.scale, p.inkOf(lane), work.cover)
		top += height
	}
	if tile.Down {
		g.tint(box, Mix(p.Paper, p.Expert, 0.22), 0.72)
	}
}

func (g *Gallery) drawWords(box image.Rectangle, tile Tile, p *Palette) {
	y := box.Min.Y + g.px(8)
	key := image.Rect(box.Min.X, box.Min.Y, box.Min.X+g.px(17), box.Min.Y+g.px(17))
	g.fill(key, p.Margin)
	g.text(tile.Key, (key.Min.X+key.Max.X)/2, y, boldText, p.Accent, alignCentre)
	g.text(g.fit(tile.Caption, smallText, box.Dx()-g.px(26)), box.Max.X-g.px(4), y, smallText, p.Faint, alignRight)
	if tile.Down {
		g.text(i18n.T("turned down"), (box.Min.X+box.Max.X)/2, (box.Min.Y+box.Max.Y)/2, textStyle{14, true}, p.Expert, alignCentre)
	}
}
