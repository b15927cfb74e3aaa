// Package gallery shows a screen of candidates, to be decided together.
package gallery

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/viewer"
)

// Source is where the view gets its tiles, and what its controls do.
type Source struct {
	Tiles             func() []viewer.Tile
	Types, Orders     func() []*fyne.MenuItem
	OnTile, OnPage    func(tile int)
	OnAccept, OnClose func()
	// OnFolder hears whether the gallery is to go on through the folder.
	OnFolder func(bool)
	OnError  func(error)
}

// Heading is what stands above the tiles.
type Heading struct {
	Type, Order, Count string
	// Empty says why there is no tile.
	Empty  string
	Folder bool
}

// View is the gallery with its bar.
type View struct {
	Content *fyne.Container

	tiles               *tiles
	kind, order, accept *look.Button
	count               *look.Caption
	folder              *look.Check
	empty               *widget.Label
}

// New returns a hidden view.
func New(source Source) *View {
	v := &View{
		tiles: newTiles(source), kind: look.Dropdown("", source.Types), order: look.Dropdown("", source.Orders),
		count: look.NewCaption("", look.Faint).Fixed(40), folder: look.NewCheck(i18n.T("Go on through the folder"), false, source.OnFolder),
		accept: look.NewButton(i18n.T("Accept the rest"), source.OnAccept), empty: look.Paragraph(""),
	}
	v.accept.Importance = widget.HighImportance
	v.empty.Alignment = fyne.TextAlignCenter
	right := container.NewHBox(v.folder, v.accept, look.IconButton(theme.CancelIcon(), source.OnClose))
	bar := container.NewBorder(nil, nil, container.NewHBox(v.kind, v.order), right, v.count)
	v.Content = container.NewBorder(bar, nil, nil, nil, container.NewStack(v.tiles, container.NewVBox(look.Gap(0, 80), v.empty)))
	v.Content.Hide()
	return v
}

// Show brings the view up to date.
func (v *View) Show(h Heading) {
	look.SetText(v.kind, h.Type)
	look.SetText(v.order, h.Order)
	v.count.Set(h.Count, look.Faint)
	v.folder.SetChecked(h.Folder)
	look.SetEnabled(v.accept, h.Empty == "")
	if v.empty.Text != h.Empty {
		v.empty.SetText(h.Empty)
	}
	v.tiles.Refresh()
}

type tiles struct {
	widget.BaseWidget
	source  Source
	drawer  *viewer.Gallery
	picture *look.Picture
}

func newTiles(source Source) *tiles {
	t := &tiles{source: source, drawer: viewer.NewGallery(look.Fonts())}
	t.picture = look.NewPicture(func(size image.Point, scale float64) image.Image {
		img, err := t.drawer.Draw(source.Tiles(), look.Palette(), size, scale)
		source.OnError(err)
		return img
	})
	t.ExtendBaseWidget(t)
	return t
}

func (t *tiles) CreateRenderer() fyne.WidgetRenderer {
	return &look.Renderer{
		Parts: []fyne.CanvasObject{t.picture.Raster}, Arrange: t.picture.Resize, Update: t.picture.Redraw,
		Least: func() fyne.Size { return fyne.NewSize(360, 200) },
	}
}

func (t *tiles) Tapped(event *fyne.PointEvent) {
	t.source.OnTile(t.drawer.TileAt(t.picture.Pixel(event.Position)))
}

func (t *tiles) TappedSecondary(event *fyne.PointEvent) {
	t.source.OnPage(t.drawer.TileAt(t.picture.Pixel(event.Position)))
}
