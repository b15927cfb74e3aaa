package app

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"math"
	"path/filepath"
	"strings"

	"codeberg.org/go-pdf/fpdf"

	"huso/app/internal/output"
	"huso/viewer"
)

// SavePages draws some pages one above the other, in the light theme, as PNG or PDF. shares gives each its part of the height.
func (s *Study) SavePages(path string, pages []viewer.Page, shares []float64, fonts viewer.Fonts) error {
	extension := strings.ToLower(filepath.Ext(path))
	if extension != ".png" && extension != ".pdf" {
		return fmt.Errorf("the extension of %s picks no format: use .png or .pdf", path)
	}
	const width, height, scale = 2800, 1900, 2
	whole := image.NewRGBA(image.Rect(0, 0, width, height))
	top := 0
	for i, page := range pages {
		part, err := viewer.NewRenderer(fonts).Draw(page, &viewer.Light, image.Pt(width, int(math.Ceil(shares[i]*height))), scale)
		if err != nil {
			return err
		}
		draw.Draw(whole, part.Rect.Add(image.Pt(0, top)), part, image.Point{}, draw.Src)
		top += part.Rect.Dy()
	}
	var picture bytes.Buffer
	if err := png.Encode(&picture, whole); err != nil {
		return err
	}
	if extension == ".png" {
		return output.WriteBytes(path, output.Figure, s.Inputs(), picture.Bytes())
	}
	pdf := fpdf.New("L", "mm", cmp.Or(s.Prefs.Paper, "a4"), "")
	pdf.SetCreator("Huso", true)
	pdf.RegisterImageOptionsReader("page", fpdf.ImageOptions{ImageType: "PNG"}, &picture)
	const margin = 10 // mm
	paperWidth, _ := pdf.GetPageSize()
	pdf.AddPage()
	pdf.ImageOptions("page", margin, margin, paperWidth-2*margin, 0, false, fpdf.ImageOptions{}, 0, "")
	return output.Write(path, output.Report, s.Inputs(), pdf.Output)
}
