package ui

import (
	"strings"

	"fyne.io/fyne/v2"

	"huso/app"
	"huso/internal/i18n"
	"huso/ui/internal/desk"
	"huso/ui/internal/gallery"
	"huso/ui/internal/look"
	"huso/viewer"
)

func galleryOrderName(order desk.GalleryOrder) string {
	return []string{i18n.T("By time"), i18n.T("By confidence"), i18n.T("A random sample")}[order]
}

func (d *room) makeGallery() {
	d.gallery = gallery.New(gallery.Source{
		Tiles: func() []viewer.Tile {
			if !d.Gallery.Open {
				return nil
			}
			return d.Tiles()
		},
		Types: func() (items []*fyne.MenuItem) {
			for _, t := range app.GalleryTypes {
				items = append(items, look.ChoiceItem(viewer.TypeName(t), t == d.Review.Type, func() { d.OpenGallery(t) }))
			}
			return items
		},
		Orders: func() (items []*fyne.MenuItem) {
			for order := range desk.RandomSample + 1 {
				items = append(
					items,
					look.ChoiceItem(galleryOrderName(order), order == d.Gallery.Order, func() { d.SetGalleryOrder(order) }),
				)
			}
			return items
		},
		OnTile: func(tile int) { d.TurnDown(tile) }, OnPage: d.ShowTile, OnAccept: d.decideScreen, OnClose: d.ToggleGallery,
		OnFolder: func(on bool) { d.window.throughFolder = on }, OnError: d.showReadError,
	})
}

func (d *room) showGallery() {
	if d.gallery.Content.Visible() != d.Gallery.Open {
		look.SetVisible(d.gallery.Content, d.Gallery.Open)
		look.SetVisible(d.sides, !d.Gallery.Open)
		d.content.Refresh()
	}
	if !d.Gallery.Open {
		return
	}
	heading := gallery.Heading{
		Type: viewer.TypeName(d.Review.Type), Order: galleryOrderName(d.Gallery.Order), Folder: d.window.throughFolder,
		Count: i18n.Tf("%d left · each tile is %s", d.Gallery.Left, d.GalleryScale()),
	}
	if len(d.Gallery.Screen) == 0 {
		heading.Empty = d.WhyNoTiles()
	}
	d.gallery.Show(heading)
}

// decideScreen goes to the next study only from an empty screen, so that the last one can still be taken back.
func (d *room) decideScreen() {
	if len(d.Gallery.Screen) == 0 && d.window.throughFolder {
		d.window.nextStudy()
		return
	}
	d.DecideScreen()
	if len(d.Gallery.Screen) == 0 && d.window.throughFolder {
		d.Say(i18n.T("This night is done. Enter goes on to the next."))
	}
}

// galleryTakes keeps every plain key from the page, which cannot be seen.
func (d *room) galleryTakes(key string) bool {
	isFunctionKey := len(key) > 1 && key[0] == 'F'
	if !d.Gallery.Open || key == "" || key == "?" || isFunctionKey || strings.HasPrefix(key, "Ctrl+") {
		return false
	}
	switch {
	case key == "Enter":
		d.decideScreen()
	case key == "Escape":
		d.ToggleGallery()
	case key == "Space":
		d.InvertScreen()
	case len(key) == 1:
		d.TurnDown(strings.Index(desk.GalleryKeys, key))
	}
	return true
}
