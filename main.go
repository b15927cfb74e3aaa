// Huso is a workstation for scoring sleep.
package main

import (
	"os"

	"huso/app/cli"
)

func main() {
	os.Exit(cli.Run(os.Args[1:], os.Stdout, os.Stderr, window))
}
