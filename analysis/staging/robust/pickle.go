package robust

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// value is what a pickle builds. Nothing that it names is ever called: a call's result is its arguments, under the function's name.
type value struct {
	text   string // a string, or the name of a function
	number int
	items  []*value // of a tuple or a list; a dictionary's keys and values in turn
}

// item returns an empty value where there is none.
func (v *value) item(i int) *value {
	if i >= len(v.items) {
		return &value{}
	}
	return v.items[i]
}

func (v *value) numbers() (numbers []int) {
	for _, item := range v.items {
		numbers = append(numbers, item.number)
	}
	return numbers
}

var errDamaged = errors.New("its weights are cut off or damaged")

// unpickler reads the part of pickle protocol 2 that PyTorch's older format uses.
type unpickler struct {
	*bytes.Buffer
	stack []*value
	marks []int
	memo  map[int]*value
	err   error
}

func (u *unpickler) take(n int) []byte {
	if n < 0 || n > u.Len() {
		u.err = errDamaged
		return nil
	}
	return u.Next(n)
}

// whole reads a little-endian number of up to four bytes.
func (u *unpickler) whole(size int) int {
	var padded [4]byte
	copy(padded[:], u.take(size))
	return int(int32(binary.LittleEndian.Uint32(padded[:])))
}

func (u *unpickler) push(v value) { u.stack = append(u.stack, &v) }

func (u *unpickler) pop(count int) []*value {
	if count < 0 || count > len(u.stack) {
		u.err = errDamaged
		return slices.Repeat([]*value{{}}, max(0, count))
	}
	popped := slices.Clone(u.stack[len(u.stack)-count:])
	u.stack = u.stack[:len(u.stack)-count]
	return popped
}

func (u *unpickler) top() *value {
	top := u.pop(1)[0]
	u.stack = append(u.stack, top)
	return top
}

func (u *unpickler) popToMark() []*value {
	if len(u.marks) == 0 {
		u.err = errDamaged
		return nil
	}
	mark := u.marks[len(u.marks)-1]
	u.marks = u.marks[:len(u.marks)-1]
	return u.pop(len(u.stack) - mark)
}

func (u *unpickler) extend(items []*value) {
	container := u.top()
	container.items = append(container.items, items...)
}

// The operations.
const (
	opMark, opStop, opGlobal, opReduce, opBuild, opPersistent = '(', '.', 'c', 'R', 'b', 'Q'
	opInt, opInt1, opInt2, opLong, opText                     = 'J', 'K', 'M', 0x8a, 'X'
	opNone, opTrue, opFalse, opNoDict, opNoList, opNoTuple    = 'N', 0x88, 0x89, '}', ']', ')'
	opTuple, opTuple1, opTuple2, opTuple3                     = 't', 0x85, 0x86, 0x87
	opAppend, opAppends, opSetItem, opSetItems                = 'a', 'e', 's', 'u'
	opPut, opLongPut, opGet, opLongGet, opProtocol            = 'q', 'r', 'h', 'j', 0x80
)

// unpickle reads one object, and leaves what follows it.
func unpickle(data *bytes.Buffer) (*value, error) {
	const mostSteps = 200_000
	u := unpickler{Buffer: data, memo: map[int]*value{}}
	for steps := 0; u.err == nil && steps < mostSteps; steps++ {
		op := u.whole(1)
		if op == opStop {
			return u.top(), u.err
		}
		u.step(op)
	}
	return nil, cmp.Or(u.err, errDamaged)
}

var operandSizes = map[int]int{opInt: 4, opInt1: 1, opInt2: 2, opPut: 1, opLongPut: 4, opGet: 1, opLongGet: 4}

func (u *unpickler) step(op int) {
	switch op {
	case opProtocol:
		u.take(1)
	case opPersistent: // a storage stays its description
	case opMark:
		u.marks = append(u.marks, len(u.stack))
	case opNone, opTrue, opFalse, opNoDict, opNoList, opNoTuple:
		u.push(value{})
	case opInt, opInt1, opInt2:
		u.push(value{number: u.whole(operandSizes[op])})
	case opLong:
		u.push(value{text: string(u.take(u.whole(1)))})
	case opText:
		u.push(value{text: string(u.take(u.whole(4)))})
	case opGlobal:
		_, _ = u.ReadString('\n') // its module; the next read tells if the data has ended
		name, _ := u.ReadString('\n')
		u.push(value{text: name[:max(0, len(name)-1)]})
	case opTuple:
		u.push(value{items: u.popToMark()})
	case opTuple1, opTuple2, opTuple3:
		u.push(value{items: u.pop(op - opTuple1 + 1)})
	case opReduce:
		call := u.pop(2)
		u.push(value{text: call[0].text, items: slices.Clip(call[1].items)})
	case opBuild:
		u.pop(1)
	case opAppend:
		u.extend(u.pop(1))
	case opSetItem:
		u.extend(u.pop(2))
	case opAppends, opSetItems:
		u.extend(u.popToMark())
	case opPut, opLongPut:
		u.memo[u.whole(operandSizes[op])] = u.top()
	case opGet, opLongGet:
		if known := u.memo[u.whole(operandSizes[op])]; known != nil {
			u.stack = append(u.stack, known)
		} else {
			u.err = errDamaged
		}
	default:
		u.err = fmt.Errorf("its weights are not in PyTorch's older format (operation %#x)", op)
	}
}
