// Package testcert makes TLS certificates for tests.
package testcert

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// Loopback returns the PEM files of a certificate for 127.0.0.1, its key, and an authority of its own.
func Loopback(t testing.TB) (certificate, key, authority string) {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	secret, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(err)
	root := &x509.Certificate{
		Subject: pkix.Name{CommonName: "authority"}, NotAfter: time.Now().Add(time.Hour),
		IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign,
	}
	write := func(kind string, der []byte) string {
		path := filepath.Join(t.TempDir(), "file.pem")
		check(os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600))
		return path
	}
	sign := func(subject *x509.Certificate) string {
		der, err := x509.CreateCertificate(rand.Reader, subject, root, secret.Public(), secret)
		check(err)
		return write("CERTIFICATE", der)
	}
	der, err := x509.MarshalPKCS8PrivateKey(secret)
	check(err)
	leaf := &x509.Certificate{NotAfter: root.NotAfter, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	return sign(leaf), write("PRIVATE KEY", der), sign(root)
}
