package viewer

import (
	"image/color"
	"slices"

	"huso/annotations"
)

func colourOf(tint annotations.Tint) color.RGBA { return rgb(uint32(tint)) }

// OfType returns the colour that stands for a type on the page, in the strip, in the list and in the report.
func (p *Palette) OfType(t annotations.Type) color.RGBA {
	c := colourOf(t.Traits().Tint)
	if p.Paper.R < 128 {
		return Mix(c, p.Text, 0.22)
	}
	return c
}

// Tint is OfType, but gives a laboratory's own types the inks that it chose.
func (p *Palette) Tint(t annotations.Type, own map[annotations.Type]string) color.RGBA {
	if i := slices.Index(Inks, own[t]); i >= 0 {
		return p.Inks[i]
	}
	return p.OfType(t)
}

// OfBand returns the colour of an index's band, from 0, normal, to 3, severe.
func (p *Palette) OfBand(band int) color.RGBA {
	return []color.RGBA{colourOf(annotations.SeaGreen), colourOf(annotations.Mustard), colourOf(annotations.Orange), p.Expert}[band]
}

// OfOverlay returns the colour of one of the scorers who are laid over.
func (p *Palette) OfOverlay(i int) color.RGBA {
	return []color.RGBA{p.Second, p.Inks[2], p.Inks[4], p.Inks[5], p.Inks[3]}[i%5]
}
