// Package quiet silences the standard logger before Fyne's packages are
// initialised: under LANG=C one of them logs a locale error, which no command
// should print. It imports less than they do, so Go initialises it first.
package quiet

import (
	"io"
	"log"
	"os"
)

func init() { log.SetOutput(io.Discard) }

// End lets logging through again.
func End() { log.SetOutput(os.Stderr) }
