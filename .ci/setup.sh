# Sourced by run: installs what is missing, starts the database servers, and exports their DSNs.

install() {
	if [ -z "${updated:-}" ]; then
		apt-get update -qq
		updated=yes
	fi
	DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# await retries a command for a minute.
await() {
	for _ in $(seq 60); do
		"$@" >/dev/null 2>&1 && return
		sleep 1
	done
	"$@"
}

command -v gcc >/dev/null || install gcc libc6-dev
command -v make >/dev/null || install make
command -v nvim >/dev/null || install neovim
command -v npm >/dev/null || install nodejs npm

if [ -z "${LINQ_POSTGRES_DSN:-}" ]; then
	command -v pg_ctlcluster >/dev/null || install postgresql
	pg_isready -q -h 127.0.0.1 || pg_ctlcluster --skip-systemctl-redirect "$(ls /etc/postgresql | tail -n 1)" main start
	await pg_isready -h 127.0.0.1
	as_postgres() { (cd / && su postgres -c "psql -qAt -c \"$1\""); }
	[ -n "$(as_postgres "SELECT 1 FROM pg_roles WHERE rolname = 'linqvet'")" ] ||
		as_postgres "CREATE ROLE linqvet SUPERUSER LOGIN PASSWORD 'for-tests-only'"
	[ -n "$(as_postgres "SELECT 1 FROM pg_database WHERE datname = 'linqvet'")" ] ||
		as_postgres "CREATE DATABASE linqvet TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C.UTF-8'"
	export LINQ_POSTGRES_DSN='postgres://linqvet:for-tests-only@127.0.0.1:5432/linqvet?sslmode=disable'
fi

if [ -z "${LINQ_MYSQL_DSN:-}" ]; then
	[ -x /usr/sbin/mariadbd ] || install mariadb-server
	if ! mariadb-admin ping >/dev/null 2>&1; then
		mkdir -p /run/mysqld && chown mysql /run/mysqld
		start-stop-daemon --start --oknodo --background --exec /usr/sbin/mariadbd
	fi
	await mariadb -e 'SELECT 1'
	for host in localhost 127.0.0.1; do
		mariadb -e "CREATE USER IF NOT EXISTS linqvet@'$host' IDENTIFIED BY 'for-tests-only'; GRANT ALL ON *.* TO linqvet@'$host' WITH GRANT OPTION"
	done
	mariadb -e 'CREATE DATABASE IF NOT EXISTS linqvet'
	export LINQ_MYSQL_DSN='linqvet:for-tests-only@tcp(127.0.0.1:3306)/linqvet'
fi
