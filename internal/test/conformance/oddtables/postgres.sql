CREATE EXTENSION citext;
CREATE TYPE status AS ENUM ('new', 'open', 'done', 'Held');
CREATE TYPE stage AS ENUM ('open', 'draft', '2', '10');
CREATE TABLE items (
	id integer PRIMARY KEY,
	status status NOT NULL,
	code char(4) NOT NULL,
	nick citext NOT NULL,
	rights varchar(20) NOT NULL,
	token uuid NOT NULL,
	ref uuid NOT NULL,
	parent uuid,
	serial numeric(12,0) NOT NULL,
	stock smallint NOT NULL CHECK (stock >= 0),
	weight numeric NOT NULL,
	price numeric(12,2) NOT NULL,
	tax numeric,
	day date NOT NULL,
	local_at timestamp NOT NULL,
	stamp timestamptz(3) NOT NULL,
	seen bigint NOT NULL,
	edited bigint,
	active boolean NOT NULL,
	wait interval NOT NULL,
	tint text
);
CREATE TABLE posts (
	key uuid PRIMARY KEY,
	item_id bigint NOT NULL,
	title text NOT NULL,
	at timestamptz NOT NULL,
	stage stage,
	reply uuid,
	views numeric(12,0),
	fee numeric(14,4),
	due date,
	pinned boolean,
	delay interval,
	tint varchar(10),
	tags text[],
	scores integer[] NOT NULL,
	meta jsonb NOT NULL,
	counts json NOT NULL
);
