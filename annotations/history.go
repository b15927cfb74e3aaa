package annotations

import (
	"slices"
	"time"
)

// Change is one mark before and after. Before is nil for a new mark, After for a removed one.
type Change struct {
	Before *Mark `json:"before,omitempty"`
	After  *Mark `json:"after,omitempty"`
}

// Mark returns the mark as the change left it, or as it was if it was removed.
func (c Change) Mark() *Mark {
	if c.After != nil {
		return c.After
	}
	return c.Before
}

// Action says what an entry of the history did.
type Action string

// The actions. Their names are part of the scoring file format.
const (
	ActStage    Action = "stage"
	ActAdd      Action = "add"
	ActAccept   Action = "accept"
	ActReject   Action = "reject"
	ActReview   Action = "review" // accepts some marks and rejects others
	ActMove     Action = "move"
	ActDescribe Action = "describe"
	ActDelete   Action = "delete"
	ActImport   Action = "import"
	ActRerank   Action = "rerank"
	ActUndo     Action = "undo"
	ActRedo     Action = "redo"
	// ActDetect is not undone: a detector that ends in the background must not
	// come between a scorer and their last edit.
	ActDetect Action = "detect"
)

// Entry is one action: one undo step and one transaction.
type Entry struct {
	At      time.Time
	Scorer  string
	Action  Action
	Detail  string // the detector or the imported file
	Changes []Change
}

// Log returns the history, oldest first. Detector runs are listed without their changes.
func (s *Scoring) Log() []Entry { return slices.Clip(s.log) }

func (s *Scoring) commit(action Action, detail string, changes []Change) Entry {
	entry := Entry{At: time.Now(), Scorer: s.Scorer, Action: action, Detail: detail, Changes: changes}
	if len(changes) == 0 && action != ActUndo && action != ActRedo && action != ActDetect {
		return entry
	}
	s.apply(changes)
	s.track(entry)
	if s.OnEntry != nil {
		s.OnEntry(entry)
	}
	return entry
}

// track moves the undo and redo stacks past an entry.
func (s *Scoring) track(entry Entry) {
	pop := func(stack []Entry) []Entry { return stack[:max(0, len(stack)-1)] }
	switch entry.Action {
	case ActDetect:
		entry.Changes = nil
	case ActUndo:
		s.undo, s.redo = pop(s.undo), append(s.redo, entry)
	case ActRedo:
		s.redo, s.undo = pop(s.redo), append(s.undo, entry)
	default:
		s.undo, s.redo = append(s.undo, entry), nil
	}
	s.log = append(s.log, entry)
}

// Undo takes back the last action and returns what that changed.
func (s *Scoring) Undo() (Entry, bool) { return s.revert(s.undo, ActUndo) }

// Redo takes back the last Undo.
func (s *Scoring) Redo() (Entry, bool) { return s.revert(s.redo, ActRedo) }

// revert reverses the entry on top of a stack. A detector may have replaced
// candidates since, so the reverse is worked out against the marks as they are now.
func (s *Scoring) revert(stack []Entry, action Action) (Entry, bool) {
	if len(stack) == 0 {
		return Entry{}, false
	}
	entry := stack[len(stack)-1]
	var changes []Change
	handled := map[int64]bool{}
	for _, c := range entry.Changes {
		handled[c.Mark().ID] = true
	}
	for _, c := range entry.Changes {
		current := s.byID[c.Mark().ID]
		replaced := current == nil && c.After != nil
		if replaced && (c.Before == nil || c.Before.State == Candidate) {
			continue
		}
		changes = append(changes, Change{current, c.Before})
		if c.Before != nil && current == nil {
			for _, gone := range s.supersededBy(*c.Before) {
				if !handled[gone.Before.ID] {
					handled[gone.Before.ID] = true
					changes = append(changes, gone)
				}
			}
		}
	}
	detail := string(entry.Action)
	if entry.Action == ActUndo || entry.Action == ActRedo {
		detail = entry.Detail
	}
	return s.commit(action, detail, changes), true
}

// DetectorsIn returns the detectors that a history says have run, sorted.
func DetectorsIn(log []Entry) (names []string) {
	for _, e := range log {
		if e.Action == ActDetect && e.Detail != "" && !slices.Contains(names, e.Detail) {
			names = append(names, e.Detail)
		}
	}
	slices.Sort(names)
	return names
}
