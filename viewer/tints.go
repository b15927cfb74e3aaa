package viewer

import (
	"image/color"
	"slices"

	"huso/annotations"
)

// The colours of Okabe and Ito, which colour-blind people can tell apart.
var (
	vermilion = rgb(0xd55e00)
	deepBlue  = rgb(0x0072b2)
	pink      = rgb(0xcc79a7)
	seaGreen  = rgb(0x009e73)
	orange    = rgb(0xe69f00)
	skyBlue   = rgb(0x56b4e9)
	mustard   = rgb(0xb8a800)
	slate     = rgb(0x8a919c)
)

// Types that are seen together differ.
var typeTints = map[annotations.Type]color.RGBA{
	annotations.ObstructiveApnea: vermilion,
	annotations.CentralApnea:     deepBlue,
	annotations.MixedApnea:       pink,
	annotations.Apnea:            slate,
	annotations.Hypopnea:         seaGreen,
	annotations.RERA:             skyBlue,
	annotations.Desaturation:     mustard,
	annotations.Arousal:          orange,
	annotations.Spindle:          deepBlue,
	annotations.KComplex:         seaGreen,
	annotations.VertexWave:       pink,
	annotations.SlowWave:         skyBlue,
	annotations.LegMovement:      pink,
	annotations.EyeMovement:      skyBlue,
	annotations.Supine:           vermilion,
	annotations.LeftSide:         deepBlue,
	annotations.RightSide:        seaGreen,
	annotations.Prone:            pink,
	annotations.Upright:          orange,
}

// OfType returns the colour that stands for a type on the page, in the strip, in the list and in the report.
func (p *Palette) OfType(t annotations.Type) color.RGBA {
	c, known := typeTints[t]
	if !known {
		c = slate
	}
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
	return []color.RGBA{seaGreen, mustard, orange, p.Expert}[band]
}

// OfOverlay returns the colour of one of the scorers who are laid over.
func (p *Palette) OfOverlay(i int) color.RGBA {
	return []color.RGBA{p.Second, p.Inks[2], p.Inks[4], p.Inks[5], p.Inks[3]}[i%5]
}
