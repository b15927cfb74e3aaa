package figure

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"huso/app/internal/output"
	"huso/viewer"
)

// CheckPath tells whether a file name picks a format.
func CheckPath(path string) error {
	if !slices.Contains([]string{".png", ".svg"}, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("the extension of %s picks no format: use .png or .svg", path)
	}
	return nil
}

// Save writes the figure, in the light theme, as PNG or SVG.
func (f Figure) Save(path string, inputs []string) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	width := vg.Length(max(620, 440*f.Columns))
	height := vg.Length(max(380, f.LeastHeight()))
	var canvas vg.CanvasWriterTo = vgsvg.New(width, height)
	if strings.EqualFold(filepath.Ext(path), ".png") {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(120))}
	}
	f.draw(draw.New(canvas), &viewer.Light)
	return output.Write(path, output.Figure, inputs, func(w io.Writer) error {
		_, err := canvas.WriteTo(w)
		return err
	})
}

func (f Figure) draw(c draw.Canvas, palette *viewer.Palette) {
	c.SetColor(palette.Paper)
	c.Fill(c.Path())
	size := c.Size()
	for i, t := range f.Tiles() {
		tile := draw.Crop(c, size.X*vg.Length(t.Left), size.X*vg.Length(t.Right-1), size.Y*vg.Length(1-t.Bottom), -size.Y*vg.Length(t.Top))
		painter{palette}.tile(tile, f.Panels[i])
	}
}

// tile draws a panel within its margins, and returns the share of the width from and to which X runs.
func (p painter) tile(c draw.Canvas, panel Panel) (from, to float64) {
	inner := draw.Crop(c, 6, -10, 3, -6)
	if inner.Size().X < 100 || inner.Size().Y < 70 {
		return 0, 0
	}
	data := p.panel(inner, panel)
	return float64((data.Min.X - c.Min.X) / c.Size().X), float64((data.Max.X - c.Min.X) / c.Size().X)
}

type painter struct{ *viewer.Palette }

func (p painter) colour(c Colour) color.RGBA {
	return [...]color.RGBA{p.Text, p.Faint, p.Automatic, p.Expert, p.Second, p.Inks[2], p.Inks[4]}[c]
}

func faded(c color.RGBA, alpha uint8) color.NRGBA { return color.NRGBA{c.R, c.G, c.B, alpha} }

func style(size vg.Length, c color.Color) text.Style {
	return text.Style{
		Color:   c,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		YAlign:  text.YTop,
		Handler: plot.DefaultTextHandler,
	}
}

// write sets wrapped text at the top of c and returns what is left below it.
func write(c draw.Canvas, words string, s text.Style) draw.Canvas {
	for rest := strings.Fields(words); len(rest) > 0; {
		n := 1
		for n < len(rest) && s.Width(strings.Join(rest[:n+1], " ")) < c.Size().X {
			n++
		}
		c.FillText(s, vg.Point{X: c.Min.X, Y: c.Max.Y}, strings.Join(rest[:n], " "))
		c.Max.Y, rest = c.Max.Y-s.Font.Size*1.3, rest[n:]
	}
	return c
}

// panel returns where the data lie.
func (p painter) panel(c draw.Canvas, panel Panel) (data vg.Rectangle) {
	c = write(write(c, panel.Title, style(12.5, p.Text)), panel.Caption, style(10.5, p.Faint))
	c.Max.Y -= 3
	if panel.Text != nil {
		for _, line := range panel.Text {
			c = write(c, line, style(11.5, p.Text))
		}
		return data
	}
	c = p.legend(c, panel.Series)
	if panel.Footer != "" {
		footer := style(13, p.Text)
		footer.Font.Size *= min(1, c.Size().X/footer.Width(panel.Footer))
		c.Min.Y += 19
		c.FillText(footer, vg.Point{X: c.Center().X - footer.Width(panel.Footer)/2, Y: c.Min.Y - 4}, panel.Footer)
	}
	chart := p.chart(panel)
	if panel.BarRoom {
		c.Max.X -= 52
	} else if panel.Heat != nil {
		bar := c
		bar.Min.X, c.Max.X = c.Max.X-44, c.Max.X-52
		scale := Panel{
			XLabel: " ",
			YLabel: panel.Heat.Unit,
			X:      [2]float64{0, 1},
			Y:      [2]float64{panel.Heat.Low, panel.Heat.High},
			XNames: []string{" "},
		}
		scale.Heat = &Heat{Values: slices.Collect(slices.Chunk(Steps(64, 0, 1), 1)), High: 63}
		p.chart(scale).Draw(bar)
	}
	chart.Add(placeOfData{&data})
	chart.Draw(c)
	return data
}

// legend takes a line of its own, so that it covers no data.
func (p painter) legend(c draw.Canvas, all []Series) draw.Canvas {
	x, used := c.Min.X, false
	for _, s := range all {
		if label := style(10, p.colour(s.Colour)); s.Name != "" {
			name := map[Style]string{Line: "— ", Dashed: "- - ", Points: "• ", Bars: "■ "}[s.Style] + s.Name
			if used && x+label.Width(name) > c.Max.X {
				x, c.Max.Y = c.Min.X, c.Max.Y-12
			}
			c.FillText(label, vg.Point{X: x, Y: c.Max.Y}, name)
			x, used = x+label.Width(name)+10, true
		}
	}
	if used {
		c.Max.Y -= 14
	}
	return c
}

func (p painter) chart(panel Panel) *plot.Plot {
	chart := plot.New()
	chart.BackgroundColor = nil
	chart.Add(shapes{p, panel})
	for _, s := range panel.Series {
		var points plotter.XYs
		for i, y := range s.Y {
			if !math.IsNaN(y) && !math.IsInf(y, 0) {
				points = append(points, plotter.XY{X: s.X[i], Y: y})
			}
		}
		line := draw.LineStyle{Color: p.colour(s.Colour), Width: 1.1}
		switch {
		case len(points) == 0:
		case s.Style == Bars:
			half := barWidth(s) / 2
			left, right, _, top := plotter.XYRange(points)
			chart.Add(&plotter.Line{XYs: plotter.XYs{{X: left - half}, {X: right + half, Y: top}}}) // unseen; it sets the limits
		case s.Style == Points:
			chart.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: line.Color, Radius: 2.2, Shape: draw.CircleGlyph{}}})
		default:
			if s.Style == Dashed {
				line.Dashes = []vg.Length{4, 3}
			}
			chart.Add(&plotter.Line{XYs: points, LineStyle: line})
		}
	}
	p.axis(&chart.X, panel.XLabel, panel.X, panel.XNames)
	p.axis(&chart.Y, panel.YLabel, panel.Y, panel.YNames)
	if panel.Downward {
		chart.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
	if panel.Clock != nil {
		chart.X.Tick.Marker = clockTicks(panel.Clock)
	}
	return chart
}

func (p painter) axis(a *plot.Axis, label string, limits [2]float64, names []string) {
	a.Label.Text, a.Padding = label, 2
	if limits[0] != limits[1] {
		a.Min, a.Max = limits[0], limits[1]
	}
	sans := style(9.5, nil).Font
	a.Label.TextStyle.Font, a.Tick.Label.Font, a.Tick.Length = sans, sans, 3
	a.Label.TextStyle.Color = p.Faint
	a.Tick.Label.Color = p.Faint
	a.Color = p.Faint
	a.Tick.Color = p.Faint
	a.Tick.Marker = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		for i, name := range names {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
		}
		if names != nil || !(high > low) {
			return ticks
		}
		step := math.Pow(10, math.Floor(math.Log10((high-low)/5)))
		for _, factor := range []float64{2, 2.5, 2} {
			if (high-low)/step > 6 {
				step *= factor
			}
		}
		for k := range 8 {
			if v := (math.Ceil(low/step-1e-9)+float64(k))*step + 0; v <= high+step*1e-9 {
				ticks = append(ticks, plot.Tick{Value: v, Label: fmt.Sprintf("%.7g", v)})
			}
		}
		return ticks
	})
}

func barWidth(s Series) float64 {
	if len(s.X) < 2 {
		return 1
	}
	return s.X[1] - s.X[0]
}

// shapes draws what lies under the lines: the map, the bands and the bars.
type shapes struct {
	painter
	of Panel
}

func (s shapes) Plot(c draw.Canvas, chart *plot.Plot) {
	x, y := chart.Transforms(&c)
	box := func(fill color.Color, left, right, bottom, top vg.Length) {
		c.FillPolygon(fill, c.ClipPolygonXY([]vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}}))
	}
	if heat := s.of.Heat; heat != nil && len(heat.Values) > 0 {
		rows, columns := len(heat.Values), len(heat.Values[0])
		img := image.NewRGBA(image.Rect(0, 0, max(columns, 240), max(rows, 160)))
		for py := range img.Rect.Dy() {
			for px := range img.Rect.Dx() {
				value := heat.Values[rows-1-py*rows/img.Rect.Dy()][px*columns/img.Rect.Dx()]
				img.SetRGBA(px, py, viewer.Heat((value-heat.Low)/(heat.High-heat.Low)))
			}
		}
		c.DrawImage(c.Rectangle, img)
	}
	for _, b := range s.of.Bands {
		if b.Level {
			box(faded(s.colour(b.Colour), 40), c.Min.X, c.Max.X, y(b.From), y(b.To))
		} else {
			box(faded(s.colour(b.Colour), 40), x(b.From), x(b.To), c.Min.Y, c.Max.Y)
		}
	}
	for _, series := range s.of.Series {
		for i, height := range series.Y {
			if half := 0.45 * barWidth(series); series.Style == Bars && height > 0 {
				box(faded(s.colour(series.Colour), 150), x(series.X[i]-half), x(series.X[i]+half), y(0), y(height))
			}
		}
	}
}

// placeOfData draws nothing, and notes the canvas that it is given.
type placeOfData struct{ *vg.Rectangle }

func (p placeOfData) Plot(c draw.Canvas, _ *plot.Plot) { *p.Rectangle = c.Rectangle }

func clockTicks(clock func(time.Duration) string) plot.TickerFunc {
	return func(low, high float64) (ticks []plot.Tick) {
		const most = 4
		steps := []float64{0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600}
		i, _ := slices.BinarySearch(steps, (high-low)/(most+1))
		step := steps[min(i, len(steps)-1)]
		for k := math.Ceil(low / step); k*step <= high && len(ticks) <= 2*most; k++ {
			at := time.Duration(k * step * float64(time.Second)).Round(time.Millisecond)
			label := clock(at)
			if step < 1 {
				label += fmt.Sprintf(".%d", at%time.Second/(100*time.Millisecond))
			}
			ticks = append(ticks, plot.Tick{Value: k * step, Label: label})
		}
		return ticks
	}
}
