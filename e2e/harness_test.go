// Package e2e drives the real binary, in a real window under Xvfb.
package e2e

import (
	"bufio"
	"bytes"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"huso/internal/testkit/needs"
	"huso/internal/testkit/sandbox"
)

var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "huso-e2e")
	if err != nil {
		panic(err)
	}
	binary = filepath.Join(dir, "huso")
	if out, err := exec.Command("go", "build", "-o", binary, "..").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %s", err, out))
	}
	status := m.Run()
	_ = os.RemoveAll(dir)
	os.Exit(status)
}

// screen is an X server whose pixels can be read from a file.
type screen struct {
	t      testing.TB
	env    []string
	buffer string
	// prepare, if set, changes how the window is started.
	prepare func(*exec.Cmd)
}

const screenWidth, screenHeight = 1600, 900

func newScreen(t testing.TB) *screen {
	t.Helper()
	needs.Programs(t, "Xvfb", "xdotool")
	sandbox.Home(t)
	dir := t.TempDir()
	server := exec.Command(
		"Xvfb",
		"-displayfd",
		"1",
		"-noreset",
		"-nolisten",
		"tcp",
		"-fbdir",
		dir,
		"-screen",
		"0",
		fmt.Sprintf("%dx%dx24", screenWidth, screenHeight),
	)
	out, _ := server.StdoutPipe()
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Process.Signal(os.Interrupt); _ = server.Wait() })
	number, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	env := append(os.Environ(), "DISPLAY=:"+strings.TrimSpace(number), "FYNE_THEME=light", "FYNE_SCALE=1", "LANGUAGE=en", "LC_ALL=C")
	return &screen{t: t, env: env, buffer: filepath.Join(dir, "Xvfb_screen0")}
}

// open starts the window and waits until it shows a page.
func (s *screen) open(args ...string) *exec.Cmd {
	s.t.Helper()
	cmd := exec.Command(binary, args...)
	cmd.Env, cmd.Stderr = s.env, os.Stderr
	if s.prepare != nil {
		s.prepare(cmd)
	}
	if err := cmd.Start(); err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() { _ = cmd.Process.Kill(); _ = cmd.Wait() })
	s.until("traces", func() bool { return !s.find(ink, image.Rect(300, 300, 900, 600)).Empty() })
	return cmd
}

// focus does what a window manager would.
func (s *screen) focus() {
	s.xdotool("search", "--sync", "--onlyvisible", "--name", "Huso", "windowfocus", "--sync", "mousemove", "800", "860", "sleep", "0.3")
}

func (s *screen) xdotool(args ...string) {
	s.t.Helper()
	cmd := exec.Command("xdotool", args...)
	cmd.Env = s.env
	if out, err := cmd.CombinedOutput(); err != nil {
		s.t.Fatalf("xdotool %v: %v: %s", args, err, out)
	}
}

func (s *screen) keys(keys ...string) {
	s.xdotool(append([]string{"key", "--delay", "120"}, keys...)...)
}

func (s *screen) drag(from image.Point, by int) {
	move := func(dx int) string { return fmt.Sprintf("mousemove %d %d sleep 0.3", from.X+dx, from.Y) }
	s.xdotool(strings.Fields(move(0) + " mousedown 1 sleep 0.3 " + move(by/2) + " " + move(by) + " mouseup 1")...)
}

// Colours of the light theme.
var (
	ink    = color.RGBA{0x16, 0x1b, 0x24, 255}
	accent = color.RGBA{0x35, 0x63, 0xd9, 255}
)

// find returns the bounds of the pixels of about one colour within an area.
func (s *screen) find(c color.RGBA, area image.Rectangle) image.Rectangle {
	dump, err := os.ReadFile(s.buffer)
	if err != nil {
		s.t.Fatal(err)
	}
	pixels := dump[len(dump)-4*screenWidth*screenHeight:] // after the XWD header, as blue, green, red, unused
	near := func(a, b uint8) bool { return max(a, b)-min(a, b) < 12 }
	var bounds image.Rectangle
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if p := pixels[4*(y*screenWidth+x):]; near(p[2], c.R) && near(p[1], c.G) && near(p[0], c.B) {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

func (s *screen) until(what string, holds func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(15 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// huso runs a command and returns its output and messages.
func huso(args ...string) (stdout, stderr string, err error) {
	var out, log bytes.Buffer
	cmd := exec.Command(binary, args...)
	cmd.Env = append(os.Environ(), "LANG=C", "LC_ALL=C", "LANGUAGE=", "DISPLAY=")
	cmd.Stdout = &out
	cmd.Stderr = &log
	err = cmd.Run()
	return out.String(), log.String(), err
}
