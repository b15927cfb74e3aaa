// Package robust runs RobustSleepNet (Guillot and Thorey, 2021) from its authors' checkpoints.
package robust

import (
	"archive/tar"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
)

// MaxBytes is the limit on a checkpoint. The published ones have under 1 MiB.
const MaxBytes = 16 << 20

// Begins reports whether a file starts as a checkpoint does, which is as a tar file.
func Begins(head []byte) bool {
	const magicAt = 257
	return len(head) > magicAt && bytes.HasPrefix(head[magicAt:], []byte("ustar"))
}

// Load reads a checkpoint. It runs nothing from it.
func Load(checkpoint []byte) (*Network, error) {
	w, err := readWeights(checkpoint)
	var network *Network
	if err == nil {
		network = w.network()
		err = w.err
	}
	if err != nil {
		return nil, fmt.Errorf("it is no RobustSleepNet checkpoint: %w", err)
	}
	return network, nil
}

type tensor struct {
	shape  []int
	values []float32
}

// weights are a checkpoint's tensors by name. err is the first that was asked for in vain.
type weights struct {
	tensors map[string]tensor
	err     error
}

func (w *weights) get(name string, shape ...int) []float32 {
	if t := w.tensors[name]; slices.Equal(t.shape, shape) {
		return t.values
	}
	if w.err == nil {
		w.err = fmt.Errorf("it has no tensor %s of the size %v", name, shape)
	}
	return make([]float32, shape[0]*shape[len(shape)-1])
}

func stateIn(checkpoint []byte) ([]byte, error) {
	archive := tar.NewReader(bytes.NewReader(checkpoint))
	for {
		header, err := archive.Next()
		if err != nil {
			return nil, errors.New("it is no tar file with a state.torch in it")
		}
		if path.Base(header.Name) == "state.torch" {
			return io.ReadAll(io.LimitReader(archive, MaxBytes))
		}
	}
}

// readWeights reads PyTorch's older format: three pickles about the file, the tensors, the storages' names, and the storages.
func readWeights(checkpoint []byte) (*weights, error) {
	state, err := stateIn(checkpoint)
	if err != nil {
		return nil, err
	}
	data := bytes.NewBuffer(state)
	var pickles [5]*value
	for i := range pickles {
		if pickles[i], err = unpickle(data); err != nil {
			return nil, err
		}
	}
	storages := map[string][]float32{}
	for _, name := range pickles[4].items {
		if storages[name.text], err = readStorage(data); err != nil {
			return nil, err
		}
	}
	w := &weights{tensors: map[string]tensor{}}
	for pair := range slices.Chunk(pickles[3].items, 2) {
		if w.tensors[pair[0].text], err = tensorOf(pair[len(pair)-1], storages); err != nil {
			return nil, err
		}
	}
	return w, nil
}

func readStorage(data *bytes.Buffer) ([]float32, error) {
	var count uint64
	if binary.Read(data, binary.LittleEndian, &count) != nil || count > uint64(data.Len()/4) {
		return nil, errDamaged
	}
	values := make([]float32, count)
	for i := range values {
		const beyondAnyWeight = 1e4
		values[i] = math.Float32frombits(binary.LittleEndian.Uint32(data.Next(4)))
		if !(math.Abs(float64(values[i])) < beyondAnyWeight) {
			return nil, errDamaged
		}
	}
	return values, nil
}

// tensorOf reads the arguments of _rebuild_tensor_v2: a storage, an offset, a shape and strides.
func tensorOf(call *value, storages map[string][]float32) (tensor, error) {
	storage, offset := call.item(0), call.item(1).number
	values, shape, strides := storages[storage.item(2).text], call.item(2).numbers(), call.item(3).numbers()
	if storage.item(1).text != "FloatStorage" || len(strides) != len(shape) || offset < 0 {
		return tensor{}, errDamaged
	}
	count := 1
	for i, size := range slices.Backward(shape) {
		if size < 1 || size > 1 && strides[i] != count || offset+count*size > len(values) {
			return tensor{}, errDamaged
		}
		count *= size
	}
	if offset+count > len(values) {
		return tensor{}, errDamaged
	}
	return tensor{shape, values[offset : offset+count]}, nil
}
