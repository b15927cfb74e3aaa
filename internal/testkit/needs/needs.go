// Package needs finds the outside programs that some tests use.
package needs

import (
	"os"
	"os/exec"
	"testing"
)

// Python is the interpreter that Debian's python3-* packages are installed for.
const Python = "/usr/bin/python3"

func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed", what)
	}
	t.Skipf("%s is not installed", what)
}

// Programs skips the test if one is not installed; in CI it fails instead.
func Programs(t testing.TB, names ...string) {
	t.Helper()
	for _, name := range names {
		if _, err := exec.LookPath(name); err != nil {
			missing(t, name)
		}
	}
}

// PythonModule is Programs for a module of Python.
func PythonModule(t testing.TB, module string) {
	t.Helper()
	if exec.Command(Python, "-c", "import "+module).Run() != nil {
		missing(t, "python3-"+module)
	}
}
