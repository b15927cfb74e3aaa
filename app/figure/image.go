package figure

import (
	"cmp"
	"image"
	imagedraw "image/draw"
	"sync"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"huso/viewer"
)

// Cache keeps the pictures of panels that have a key. Its zero value is ready, and safe for concurrent use.
type Cache struct {
	pictures sync.Map // by cacheKey
	across   sync.Map // by panel, where its X ran when it was last drawn
}

type cacheKey struct {
	key     string
	size    image.Point
	scale   float64
	palette *viewer.Palette
}

// Image draws the figure at a size in pixels, with scale pixels to a point.
func (f Figure) Image(size image.Point, scale float64, palette *viewer.Palette) image.Image {
	whole := image.NewRGBA(image.Rect(0, 0, max(1, size.X), max(1, size.Y)))
	cache := cmp.Or(f.Cache, &Cache{})
	fillRect(whole, whole.Rect, palette.Paper)
	var group sync.WaitGroup
	for i, t := range f.Tiles() {
		at := func(x, y float64) image.Point { return image.Pt(int(x*float64(size.X)), int(y*float64(size.Y))) }
		place := image.Rectangle{at(t.Left, t.Top), at(t.Right, t.Bottom)}
		panel := f.Panels[i]
		key := cacheKey{panel.Key, place.Size(), scale, palette}
		stored, _ := cache.pictures.Load(key)
		if picture, drawn := stored.(*image.RGBA); drawn {
			imagedraw.Draw(whole, place, picture, picture.Rect.Min, imagedraw.Src)
			continue
		}
		group.Go(func() {
			part, _ := whole.SubImage(place).(*image.RGBA)
			from, to := painter{
				palette,
			}.tile(
				draw.NewCanvas(newRaster(part, scale), vg.Length(float64(place.Dx())/scale), vg.Length(float64(place.Dy())/scale)),
				panel,
			)
			cache.across.Store(i, [2]float64{from, to})
			if panel.Key != "" {
				picture := image.NewRGBA(place)
				imagedraw.Draw(picture, place, part, place.Min, imagedraw.Src)
				cache.pictures.Store(key, picture)
			}
		})
	}
	group.Wait()
	return whole
}

// ValueAt returns the X of a panel with set limits under a point of the last Image, given in shares of its size. It needs a Cache.
func (f Figure) ValueAt(panel int, x, y float64) (value float64, inside bool) {
	stored, _ := f.Cache.across.Load(panel)
	across, drawn := stored.([2]float64)
	if !drawn || panel >= len(f.Tiles()) {
		return 0, false
	}
	t, limits := f.Tiles()[panel], f.Panels[panel].X
	share := ((x-t.Left)/(t.Right-t.Left) - across[0]) / (across[1] - across[0])
	return limits[0] + share*(limits[1]-limits[0]), y >= t.Top && y < t.Bottom && share >= 0 && share <= 1
}
