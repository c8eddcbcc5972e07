package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// The sizes lie on both sides of the scanner's buffer, and one batch is empty.
var batches = [][]byte{[]byte("first"), {}, bytes.Repeat([]byte("long"), 1100), []byte("last")}

func keyOf(i int) Key { return sha256.Sum256([]byte{byte(i)}) }

func open(t *testing.T, path string) *Journal {
	t.Helper()
	j, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// written returns a journal of all the batches, and the offset at which each record ends.
func written(t *testing.T) (path string, data []byte, ends []int) {
	path = filepath.Join(t.TempDir(), "journal")
	j := open(t, path)
	for i, batch := range batches {
		check(t, j.Append(keyOf(i), batch))
		ends = append(ends, int(j.end))
	}
	check(t, errors.Join(j.Sync(), j.Close()))
	data, err := os.ReadFile(path)
	check(t, err)
	return path, data, ends
}

// expect checks which batches a journal with this content has, and that it can be completed.
func expect(t *testing.T, path string, content []byte, kept func(record int) bool) {
	t.Helper()
	check(t, os.WriteFile(path, content, 0o600))
	for _, completed := range []bool{false, true} {
		j := open(t, path)
		for i, want := range batches {
			got, found, err := j.Read(keyOf(i))
			check(t, err)
			if found != (completed || kept(i)) || found && !bytes.Equal(got, want) || j.Has(keyOf(i)) != found {
				t.Fatalf("record %d, completed %v: found %v with %d bytes", i, completed, found, len(got))
			}
			if !found {
				check(t, j.Append(keyOf(i), want))
			}
		}
		check(t, j.Close())
	}
}

// interesting leaves out most of the long batch, whose bytes are all alike.
func interesting(offset int, ends []int) bool {
	return offset < ends[1]+headerSize+4 || offset > ends[2]-4
}

func TestATornTailCostsOnlyTheTornRecord(t *testing.T) {
	path, data, ends := written(t)
	for size := range len(data) + 1 {
		if interesting(size, ends) {
			expect(t, path, data[:size], func(record int) bool { return ends[record] <= size })
		}
	}
}

func TestADamagedByteCostsOnlyItsRecord(t *testing.T) {
	path, data, ends := written(t)
	starts := append([]int{len(signature)}, ends...)
	for offset := len(signature); offset < len(data); offset++ {
		if interesting(offset, ends) {
			damaged := bytes.Clone(data)
			damaged[offset] ^= 0x10
			expect(t, path, damaged, func(record int) bool { return offset < starts[record] || offset >= ends[record] })
		}
	}
}

func TestZerosLeftByAPowerCutAreDropped(t *testing.T) {
	path, data, _ := written(t)
	expect(t, path, append(data, make([]byte, 5000)...), func(int) bool { return true })
	expect(t, path, make([]byte, len(data)), func(int) bool { return false })
}

func TestKeysThatShareAPrefixAreNotConfused(t *testing.T) {
	j := open(t, filepath.Join(t.TempDir(), "journal"))
	defer func() { check(t, j.Close()) }()
	key := keyOf(0)
	check(t, j.Append(key, []byte("batch")))
	key[len(key)-1]++
	if _, found, err := j.Read(key); found || err != nil {
		t.Fatalf("found %v, error %v", found, err)
	}
}

func TestAnotherFormatIsRefusedAndLeftAlone(t *testing.T) {
	path, content := filepath.Join(t.TempDir(), "journal"), formatName+"2\nwhatever comes next"
	check(t, os.WriteFile(path, []byte(content), 0o600))
	if _, err := Open(path); !errors.Is(err, ErrFormat) {
		t.Fatalf("got %v", err)
	}
	if after, _ := os.ReadFile(path); string(after) != content {
		t.Fatalf("the file is now %q", after)
	}
}
