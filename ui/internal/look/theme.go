package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"huso/viewer"
)

// husoTheme is Fyne's theme, made denser and given the colours of the traces.
type husoTheme struct {
	fyne.Theme
	choice string // "light", "dark", or empty to follow the system
}

func (t husoTheme) variant(system fyne.ThemeVariant) fyne.ThemeVariant {
	if t.choice == "dark" || t.choice == "" && system == theme.VariantDark {
		return theme.VariantDark
	}
	return theme.VariantLight
}

func (t husoTheme) colours(system fyne.ThemeVariant) *viewer.Palette {
	if t.variant(system) == theme.VariantDark {
		return &viewer.Dark
	}
	return &viewer.Light
}

func (t husoTheme) Color(name fyne.ThemeColorName, system fyne.ThemeVariant) color.Color {
	p := t.colours(system)
	switch name {
	case theme.ColorNameBackground, theme.ColorNameOverlayBackground, theme.ColorNameMenuBackground:
		return p.Margin
	case theme.ColorNameInputBackground:
		return p.Paper
	case theme.ColorNameButton:
		return viewer.Mix(p.Margin, p.StrongGrid, 0.6)
	case theme.ColorNameForeground:
		return withLegibleShortcuts(p.Text)
	case theme.ColorNamePlaceHolder:
		return p.Faint
	case theme.ColorNameDisabled:
		return viewer.Mix(p.Faint, p.Margin, 0.3)
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return p.Accent
	case theme.ColorNameForegroundOnPrimary:
		return p.Paper
	case theme.ColorNameInputBorder:
		return viewer.Mix(p.StrongGrid, p.Faint, 0.45)
	case theme.ColorNameSeparator:
		return p.StrongGrid
	case theme.ColorNameError:
		return p.Expert
	}
	return t.Theme.Color(name, t.variant(system))
}

// withLegibleShortcuts takes a trace off a colour's alpha. Fyne draws a menu's keys with the
// low byte of 0.95 × the 16-bit alpha, which is 50 for an opaque colour and 254 for this one.
func withLegibleShortcuts(text color.Color) color.Color {
	const alpha = 0xffff - 54
	r, g, b, _ := text.RGBA()
	return color.RGBA64{R: uint16(min(r, alpha)), G: uint16(min(g, alpha)), B: uint16(min(b, alpha)), A: alpha}
}

func (t husoTheme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return 13
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNamePadding:
		return 3
	case theme.SizeNameInlineIcon:
		return 17
	case theme.SizeNameScrollBar:
		return 10
	}
	return t.Theme.Size(name)
}

// Palette returns the colours in force.
func Palette() *viewer.Palette {
	settings := fyne.CurrentApp().Settings()
	t, _ := settings.Theme().(husoTheme)
	return t.colours(settings.ThemeVariant())
}

func Fonts() viewer.Fonts {
	return viewer.Fonts{Regular: theme.DefaultTextFont().Content(), Bold: theme.DefaultTextBoldFont().Content()}
}

func Translucent(c color.RGBA, alpha uint8) color.NRGBA { return color.NRGBA{c.R, c.G, c.B, alpha} }

// NewTheme returns the theme "light" or "dark", or for an empty choice one that follows the system.
func NewTheme(choice string) fyne.Theme { return husoTheme{theme.DefaultTheme(), choice} }
