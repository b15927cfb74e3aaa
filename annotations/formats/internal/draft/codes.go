package draft

import (
	"fmt"
	"strconv"
	"strings"

	"huso/annotations"
)

// Codes gives the stage that each digit stands for.
type Codes map[int]annotations.Stage

// CodeSet is a named convention for stage digits.
type CodeSet struct{ Name, List string }

// CodeSets lists the named conventions.
var CodeSets = []CodeSet{
	{"aasm", "0=W,1=N1,2=N2,3=N3,4=R"},
	{"rk", "0=W,1=N1,2=N2,3=N3,4=N3,5=R,6=?,9=?"},
	{"ucddb", "0=W,1=R,2=N1,3=N2,4=N3,5=N3,6=?,7=?"},
	{"dreams", "5=W,4=R,3=N1,2=N2,1=N3,0=N3"},
}

// ParseCodes reads the name of a convention or a list such as 0=W,1=R.
func ParseCodes(text string) (Codes, error) {
	list := text
	for _, set := range CodeSets {
		if strings.EqualFold(text, set.Name) {
			list = set.List
		}
	}
	codes := Codes{}
	for pair := range strings.SplitSeq(list, ",") {
		digit, name, _ := strings.Cut(pair, "=")
		code, err := strconv.Atoi(strings.TrimSpace(digit))
		stage, named := StageNamed(strings.TrimSpace(name))
		if !named {
			stage, named = StageNamed("N" + strings.TrimSpace(name))
		}
		if err != nil || !named {
			return nil, fmt.Errorf("%q is not a set of stage codes: use %s", text, codeChoices)
		}
		codes[code] = stage
	}
	return codes, nil
}

const codeChoices = "aasm (0 W, 1-3, 4 R), rk (0 W, 1-4, 5 R), ucddb (0 W, 1 R, 2-5), " +
	"dreams (5 W, 4 R, 3-0, a value every 5 s), or a list such as 0=W,1=R"

// CodesError says that a file's stages are digits whose meaning it does not state.
type CodesError struct{ Digits []int }

func (e *CodesError) Error() string {
	return fmt.Sprintf("the stages are the digits %s and the file does not say what they mean: choose with --stage-codes %s",
		strings.Trim(fmt.Sprint(e.Digits), "[]"), codeChoices)
}

// StageDigit reads a code such as 3, -2 or 3.0.
func StageDigit(label string) (int, bool) {
	if at := strings.IndexAny(label, ".,"); at > 0 && strings.Trim(label[at+1:], "0") == "" {
		label = label[:at]
	}
	code, err := strconv.Atoi(strings.Replace(label, "−", "-", 1))
	return code, err == nil && code > -100 && code < 1000
}
