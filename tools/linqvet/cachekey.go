package linqvet

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"

	"github.com/linqvet/linqvet/internal/app/catalog/vetcache"
)

// printCacheKey answers -V=full, whose line go vet makes part of every cache
// key. The usual answer is a hash of the tool; this one covers the schemas too.
func printCacheKey() (status int) {
	dir, err := os.Getwd()
	if err != nil {
		return fail(err)
	}
	schemas := make(chan []byte, 1)
	go func() { schemas <- vetcache.Digest(context.Background(), dir) }()
	hash := sha256.New()
	if err := copyExecutable(hash); err != nil {
		return fail(err)
	}
	_, _ = hash.Write(<-schemas)
	fmt.Printf("linqvet version devel buildID=%x\n", hash.Sum(nil))
	return 0
}

func copyExecutable(w io.Writer) error {
	path, err := os.Executable()
	if err != nil {
		return err
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	_, err = io.Copy(w, f)
	return err
}
