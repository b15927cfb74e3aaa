//go:build cgo

package main

import (
	"huso/app/cli"
	"huso/ui"
)

var window cli.Window = ui.Run
