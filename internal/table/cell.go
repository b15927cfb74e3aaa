package table

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// IsComment reports whether a row's first cell starts a comment. A spreadsheet's #DIV/0! or #N/A does not.
func IsComment(cell string) bool {
	if !strings.HasPrefix(cell, "#") {
		return false
	}
	isError := cell == strings.ToUpper(cell) && !strings.Contains(cell, " ") && strings.ContainsAny(cell, "!?/")
	return !isError
}

// Fold reduces a name to lower-case words without accents or punctuation, for matching.
func Fold(name string) string {
	var folded strings.Builder
	space := false
	for _, r := range norm.NFKD.String(name) {
		switch {
		case unicode.Is(unicode.Mn, r):
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			if space && folded.Len() > 0 {
				folded.WriteByte(' ')
			}
			space = false
			folded.WriteRune(unicode.ToLower(r))
		default:
			space = true
		}
	}
	return folded.String()
}

// Trim removes white space and the invisible characters that copying leaves around a cell.
func Trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

// Missing reports whether a cell says "no value".
func Missing(cell string) bool {
	if len(cell) > 4 {
		return false
	}
	switch strings.ToLower(cell) {
	case "", "n/a", "#n/a", "na", "nan", "null", "none", ".", "-":
		return true
	}
	return false
}

// Excerpt shortens a cell for an error message.
func Excerpt(cell string) string {
	const most = 40
	if runes := []rune(cell[:min(len(cell), 5*most)]); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return cell
}
