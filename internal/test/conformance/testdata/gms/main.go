// Gms serves an empty go-mysql-server on a free port of the loopback, prints the address, and ends when its input does.
// It is a module of its own, so that users of linqvet do not download it.
package main

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"net"
	"os"

	sqle "github.com/dolthub/go-mysql-server"
	"github.com/dolthub/go-mysql-server/memory"
	"github.com/dolthub/go-mysql-server/server"
	"github.com/dolthub/go-mysql-server/sql"
)

// asMySQL makes plain comments of those that only MariaDB runs, since go-mysql-server would run them too.
type asMySQL struct{ net.Listener }

func (l asMySQL) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	return filtered{conn}, err
}

type filtered struct{ net.Conn }

func (c filtered) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	copy(p, bytes.ReplaceAll(p[:n], []byte("/*M!"), []byte("/*M ")))
	return n, err
}

func main() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	databases := memory.NewDBProvider()
	config := server.Config{Protocol: "tcp", Address: listener.Addr().String(), Listener: asMySQL{listener}}
	s, err := server.NewServer(config, sqle.NewDefault(databases), sql.NewContext, memory.NewSessionBuilder(databases), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(listener.Addr())
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(0)
	}()
	log.Fatal(s.Start())
}
