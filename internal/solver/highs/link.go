//go:build !pkgconfig

package highs

// HiGHS is looked for in CGO_CFLAGS and CGO_LDFLAGS, then in the checkout's .highs, then in the usual places.

/*
#cgo CFLAGS: -I${SRCDIR}/../../../.highs/include/highs -I/usr/local/include/highs -I/opt/homebrew/include/highs -I/usr/include/highs
#cgo LDFLAGS: -L${SRCDIR}/../../../.highs/lib -L${SRCDIR}/../../../.highs/lib64 -Wl,-rpath,${SRCDIR}/../../../.highs/lib -lhighs -lm
#cgo linux LDFLAGS: -lstdc++ -lm
#cgo darwin LDFLAGS: -L/opt/homebrew/lib -L/usr/local/lib -lc++
*/
import "C"
