package layout

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"huso/annotations"
	"huso/app/internal/number"
	"huso/app/report/internal/count"
	"huso/internal/i18n"
)

// Account is the ledger of one main index as a person reads it.
type Account struct {
	Name string
	// Type is that of its marks, or the first of their kin.
	Type annotations.Type
	// Minutes and Marks are sums: a total, and then what is counted and each heading that holds anything.
	Minutes, Marks Sum
}

// Sum is a total and its parts.
type Sum struct {
	Total string
	Parts []Entry
}

// Entry is one heading of a ledger.
type Entry struct {
	Amount, Heading string
	// Places are its time or its marks.
	Places []count.Place
}

func (s Sum) String() string {
	var parts []string
	for _, part := range s.Parts {
		parts = append(parts, part.Amount+" "+part.Heading)
	}
	return s.Total + " = " + strings.Join(parts, " + ")
}

var headingWords = map[count.Heading]string{
	count.Counted:            i18n.Later("counted"),
	count.OutsideLights:      i18n.Later("outside the lights"),
	count.NotRecorded:        i18n.Later("not recorded"),
	count.Awake:              i18n.Later("awake"),
	count.Unscored:           i18n.Later("not scored"),
	count.OtherStage:         i18n.Later("in another stage"),
	count.Artifact:           i18n.Later("artifact"),
	count.SensorLost:         i18n.Later("sensor lost"),
	count.OximeterLost:       i18n.Later("oximeter lost"),
	count.Unreviewed:         i18n.Later("not reviewed"),
	count.SecondOpinion:      i18n.Later("a second opinion"),
	count.Rejected:           i18n.Later("rejected"),
	count.OutsideProtocol:    i18n.Later("no part of this study"),
	count.OutsideTime:        i18n.Later("outside that time"),
	count.ShortOrOverlapping: i18n.Later("too short or overlapping"),
}

// Accounts words the ledger, for the indices that have marks or a figure.
func (s Report) Accounts() (all []Account) {
	if _, naps := s.Protocol.Kind.Naps(); naps { // it has no index
		return nil
	}
	for _, index := range []struct {
		name, otherRule string
		t               annotations.Type
		account         count.Account
		value           number.Figure
	}{
		{i18n.T("Breathing"), i18n.T("RERAs, or not by this rule"), annotations.Apnea, s.Ledger.Breathing, s.Index()},
		{i18n.T("Oxygen"), i18n.T("under 3 points"), annotations.Desaturation, s.Ledger.Oxygen, s.Oxygen.ODI3},
		{i18n.T("Arousals"), "", annotations.Arousal, s.Ledger.Arousals, s.Arousals.Index},
		{i18n.T("Legs"), i18n.T("not periodic"), annotations.LegMovement, s.Ledger.Legs, s.Legs.Index},
		{i18n.T("Spindles"), "", annotations.Spindle, s.Ledger.Spindles, s.Spindles.Density},
	} {
		marks, total := s.sumOfMarks(index.account, index.t, index.otherRule)
		if index.value.Known() || total > index.account.Marks[count.OutsideProtocol] {
			all = append(all, Account{index.name, index.t, sumOfMinutes(index.account), marks})
		}
	}
	return all
}

// sumOfMinutes rounds the running total, so that the printed parts add up too.
func sumOfMinutes(a count.Account) (sum Sum) {
	total := 0.0
	for _, h := range count.TimeHeadings {
		before := math.Round(total)
		total += float64(a.Minutes[h])
		if minutes := math.Round(total) - before; minutes > 0 || h == count.Counted {
			sum.Parts = append(sum.Parts, Entry{fmt.Sprintf(whole, minutes), i18n.T(headingWords[h]), a.TimeUnder(h)})
		}
	}
	sum.Total = i18n.Tf("%.0f min", math.Round(total))
	return sum
}

func (s Report) sumOfMarks(a count.Account, t annotations.Type, otherRule string) (sum Sum, total int) {
	for _, h := range count.MarkHeadings {
		total += a.Marks[h]
		if a.Marks[h] == 0 && h != count.Counted {
			continue
		}
		words := i18n.T(headingWords[h])
		switch h {
		case count.OtherRule:
			words = otherRule
		case count.UnderConfidence:
			words = i18n.Tf("under confidence %.2f, not looked at", s.Threshold(t))
		}
		sum.Parts = append(sum.Parts, Entry{strconv.Itoa(a.Marks[h]), words, a.MarksUnder(h)})
	}
	sum.Total = i18n.Tf("%d marks", total)
	if total == 1 {
		sum.Total = i18n.T("1 mark")
	}
	return sum, total
}
