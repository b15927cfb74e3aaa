package assets

import "embed"

// Models holds the fitted models, as models/DETECTOR-METHOD.json. `make models` rebuilds them.
//
//go:embed models
var Models embed.FS
