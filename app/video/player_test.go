package video

import (
	"bytes"
	"errors"
	"fmt"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"huso/internal/testkit/needs"
	"huso/recording"
)

// clockFilm writes 20 s at ten frames a second, whose brightness counts the frames.
func clockFilm(t *testing.T, path string) {
	film := []byte("YUV4MPEG2 W16 H16 F10:1 Ip A1:1 C420jpeg XCOLORRANGE=FULL\n")
	for frame := range 200 {
		film = slices.Concat(film, []byte("FRAME\n"), bytes.Repeat([]byte{byte(20 + frame)}, 256), bytes.Repeat([]byte{128}, 128))
	}
	if err := os.WriteFile(path, film, 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestTheFrameFollowsTheCursorAcrossFilesAndGaps(t *testing.T) {
	needs.Programs(t, "mpv")
	folder := t.TempDir()
	for _, name := range []string{"night_09-OCT-2026_23h59m50.5s.y4m", "night_10-OCT-2026_00h01m00s.y4m", "night2_10-OCT-2026_00h00m20s.y4m"} {
		clockFilm(t, filepath.Join(folder, name))
	}
	p, err := Start(
		t.Context(),
		Beside(filepath.Join(folder, "night.edf"), time.Date(2026, 10, 9, 23, 59, 40, 0, time.UTC)),
		"--vo=null",
		"--ao=null",
	)
	if err != nil {
		t.Fatal(err)
	}
	defer p.Close()
	for _, c := range [][2]float64{{15, 4.5}, {5, -1}, {92.3, 12.3}, {45, -1}, {29, 18.5}} {
		filmed, err := p.Show(recording.Seconds(c[0]))
		if err != nil || filmed != (c[1] >= 0) {
			t.Fatal(c, filmed, err)
		}
		shot := filepath.Join(folder, "shot.png")
		err = patiently(func() error {
			if _, err := p.ask("screenshot-to-file", shot, "video"); err != nil || !filmed {
				return map[bool]error{true: err}[filmed]
			}
			data, _ := os.ReadFile(shot)
			frame, err := png.Decode(bytes.NewReader(data))
			if err != nil {
				return err
			}
			grey, _, _, _ := frame.At(8, 8).RGBA()
			if clock := (float64(grey>>8) - 20) / 10; math.Abs(clock-c[1]) > 0.2 {
				return fmt.Errorf("the frame's clock says %g", clock)
			}
			return nil
		})
		if err != nil {
			t.Error(c, err)
		}
	}
}

func TestWithoutMpvItSaysHowToGetIt(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := Start(t.Context(), nil); !errors.Is(err, ErrNoPlayer) {
		t.Error(err)
	}
}
