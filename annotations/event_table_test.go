package annotations

import (
	"os"
	"regexp"
	"testing"
)

func TestEveryRowOfTheEventTableIsComplete(t *testing.T) {
	names := map[string]bool{}
	for _, row := range eventTable {
		limited := row.Length.Least > 0 || row.Length.Most > 0
		for lack, lacks := range map[string]bool{
			"a name of its own":        row.Name == "" || names[row.Name],
			"a tint":                   row.Tint == 0,
			"a pass for its queue":     row.Queued && row.Pass == "",
			"a channel for its pass":   row.Pass != "" && len(row.Roles) == 0,
			"a least length to judge":  row.Queued && row.Length.Least == 0,
			"words for its limits":     limited != (row.Length.Rule != ""),
			"its kin's first in front": row.Kin != "" && row.Type.Kin()[0] != row.Kin,
		} {
			if lacks {
				t.Errorf("%s lacks %s", row.Type, lack)
			}
		}
		names[row.Name] = true
	}
}

func TestEveryConstantOfATypeHasARow(t *testing.T) {
	source, err := os.ReadFile("event_table.go")
	constants := regexp.MustCompile(`Type = "(\w+)"`).FindAllSubmatch(source, -1)
	if err != nil || len(constants) != len(eventTable) {
		t.Fatalf("%d constants and %d rows: %v", len(constants), len(eventTable), err)
	}
	for _, constant := range constants {
		if !Type(constant[1]).IsKnown() {
			t.Errorf("%s has no row", constant[1])
		}
	}
}

func TestKinAreToldApartByTheirTints(t *testing.T) {
	for _, one := range EventTypes {
		for _, other := range one.Kin() {
			if one != other && one.Traits().Tint == other.Traits().Tint {
				t.Errorf("%s and %s look alike", one, other)
			}
		}
	}
}
