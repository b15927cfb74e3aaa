package count

import (
	"encoding/json"
	"testing"
)

func TestFiguresAreTheSameToRoundingAndWhereOnlyOneSideHasThem(t *testing.T) {
	for _, c := range []struct {
		mine, signed  string
		mayLack, same bool
	}{
		{`{"a":1,"new":2}`, `{"a":1.0005,"old":3}`, false, true},
		{`{"a":{"b":1}}`, `{"a":{"b":1.002}}`, false, false},
		{`[1,2]`, `[1.0001,2]`, false, true},
		{`[1,2]`, `[1,3]`, false, false},
		{`[1,2]`, `[1]`, false, false},
		{`"aasm"`, `"wasm"`, false, false},
		{`null`, `0`, false, false},
		{`null`, `0`, true, true},
		{`0`, `null`, true, false},
	} {
		if sameFigures(json.RawMessage(c.mine), json.RawMessage(c.signed), c.mayLack) != c.same {
			t.Errorf("%+v", c)
		}
	}
}
