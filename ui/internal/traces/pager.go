package traces

import (
	"context"
	"image"
	"time"

	"huso/app"
	"huso/ui/internal/look"
	"huso/viewer"
)

// picturing is all that a drawn page depends on.
type picturing struct {
	page    viewer.Page
	colours *viewer.Palette
	size    image.Point
	scale   float64
}

func (p picturing) same(other picturing) bool {
	return p.colours == other.colours && p.size == other.size && p.scale == other.scale && p.page.Same(other.page)
}

func (p picturing) drawWith(r *viewer.Renderer) (*image.RGBA, error) {
	return r.Draw(p.page, p.colours, p.size, p.scale)
}

// pager draws pages, and draws the next one ahead while the scorer looks at this one.
type pager struct {
	jobs         *app.Jobs
	shown, spare *viewer.Renderer
	current      picturing   // what the shown one drew without trouble
	busy         bool        // a job has the spare renderer
	ahead        picturing   // what the spare one drew
	aheadImage   *image.RGBA // nil if it has nothing to offer
}

func newPager(jobs *app.Jobs) *pager {
	return &pager{jobs: jobs, shown: viewer.NewRenderer(look.Fonts()), spare: viewer.NewRenderer(look.Fonts())}
}

func (p *pager) draw(wanted picturing) (*image.RGBA, error) {
	p.current = wanted
	if img := p.aheadImage; img != nil && p.ahead.same(wanted) {
		p.shown, p.spare, p.aheadImage = p.spare, p.shown, nil
		return img, nil
	}
	img, err := wanted.drawWith(p.shown)
	if err != nil {
		p.current = picturing{}
	}
	return img, err
}

func (p *pager) prepare(next picturing) {
	if p.busy || p.aheadImage != nil && p.ahead.same(next) {
		return
	}
	const pause = 30 * time.Millisecond // leaves the cores to the frame that is being shown
	spare := p.spare
	p.busy, p.aheadImage = true, nil
	app.Aside(p.jobs, func(context.Context) (*image.RGBA, error) {
		time.Sleep(pause)
		return next.drawWith(spare)
	}, func(img *image.RGBA, err error) {
		p.busy = false
		if err == nil { // a failed read is tried again, and told, when the page is turned to
			p.ahead, p.aheadImage = next, img
		}
	})
}
