// Huso is a workstation for scoring sleep.
package main

import (
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"huso/app/cli"
)

func main() {
	// Most of the heap is samples and marks, which are cheap to collect often. This keeps the peak near what is in use.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50)
	}
	cobra.MousetrapHelpText = "" // or else it ends a program that Windows' Explorer or Start menu has started
	os.Exit(cli.Run(os.Args[1:], os.Stdout, os.Stderr, window))
}
