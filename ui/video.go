package ui

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"huso/app"
	"huso/app/video"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/words"
)

// screening is a video in step with the page.
type screening struct {
	stop context.CancelFunc
	// wanted holds the latest instant that the page has gone to.
	wanted chan time.Duration
	shown  time.Duration
}

func (d *room) toggleVideo() {
	clips := video.Beside(d.Study.Recording.Path, d.Study.Recording.Start)
	if chosen := d.Study.Video(); chosen.Path != "" {
		clips = []video.Clip{{Path: chosen.Path, Start: chosen.Start}}
	}
	switch {
	case d.screening != nil:
		d.endVideo()
	case len(clips) == 0:
		d.chooseVideo()
	default:
		d.startVideo(clips)
	}
}

func (d *room) chooseVideo() {
	d.window.ask.File(i18n.T("Video"), video.Extensions, func(path string) {
		d.window.ask.Line(dialogs.Question{
			Title: i18n.T(
				"Video",
			),
			Confirm: i18n.T("Save"),
			Name:    i18n.T("Starts after (s)"),
			Text:    words.Number(d.Study.Video().Start.Seconds()),
			Hint:    i18n.T("From the recording's first sample; negative if the video starts first."),
			Answer: func(text string) error {
				limit := recording.MaxDuration.Seconds()
				seconds, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
				if err != nil || !(math.Abs(seconds) <= limit) {
					return errors.New(i18n.Tf("a number from %g to %g", -limit, limit))
				}
				d.endVideo()
				d.Study.SetVideo(app.Video{Path: path, Start: recording.Seconds(seconds)})
				d.toggleVideo()
				return nil
			},
		})
	})
}

func (d *room) endVideo() {
	if d.screening != nil {
		d.screening.stop()
		d.screening = nil
	}
}

func (d *room) startVideo(clips []video.Clip) {
	s := &screening{wanted: make(chan time.Duration, 1), shown: -1}
	d.screening = s
	tell := func(do func()) {
		d.window.dispatch(func() {
			if d.screening == s {
				do()
			}
		})
	}
	s.stop = app.Aside(
		d.Study.Jobs,
		func(ctx context.Context) (bool, error) { return true, d.screen(ctx, s, clips, tell) },
		func(_ bool, err error) {
			if d.screening = nil; !errors.Is(err, video.ErrClosed) {
				d.window.ask.Error(i18n.T("Video"), err)
			}
		},
	)
	d.followWithVideo()
}

// screen runs off the window's goroutine, until it is stopped or mpv ends.
func (d *room) screen(ctx context.Context, s *screening, clips []video.Clip, tell func(func())) error {
	player, err := video.Start(ctx, clips)
	if err != nil {
		return err
	}
	defer player.Close()
	ticks := time.NewTicker(200 * time.Millisecond)
	defer ticks.Stop()
	for err == nil {
		var filmed, playing bool
		var at time.Duration
		select {
		case <-ctx.Done():
			return ctx.Err()
		case at = <-s.wanted:
			if filmed, err = player.Show(at); !filmed {
				tell(func() { d.Say(i18n.T("No video was recorded at this time.")) })
			}
		case <-ticks.C:
			if at, playing, err = player.Playing(); playing {
				tell(func() { d.followVideo(at) })
			}
		}
	}
	return err
}

// cursor is the start of the ruler, or of the selection, or of the page.
func (d *room) cursor() time.Duration {
	if subject := d.Subject(); !subject.Epoch {
		return subject.Span.Start
	}
	return d.Position
}

func (d *room) followWithVideo() {
	if s := d.screening; s != nil && s.shown != d.cursor() {
		s.shown = d.cursor()
		select {
		case <-s.wanted:
		default:
		}
		s.wanted <- s.shown
	}
}

// followVideo turns the page without sending the video back to its start.
func (d *room) followVideo(at time.Duration) {
	if s := d.screening; !d.Span().Contains(at) && len(s.wanted) == 0 {
		d.Batch(func() {
			d.Deselect()
			d.Reveal(recording.Span{Start: at, End: at + 1})
			s.shown = d.cursor()
		})
	}
}
