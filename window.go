//go:build cgo

package main

import (
	"embed"

	"huso/app/cli"
	"huso/internal/handbook"
	"huso/ui"
)

//go:embed docs/*.md docs/es/*.md docs/*.png
var manual embed.FS

func window(launch cli.Launch) error {
	handbook.Files = manual
	return ui.Run(launch)
}
