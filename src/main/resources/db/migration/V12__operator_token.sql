-- Named operators. In a table of their own, so that a release that knows nothing of read-only ones finds none.
create table postrider.operator_token (
    id text collate "C" primary key,
    name text not null,
    token_hash bytea not null unique,
    token_hint text not null,
    read_only boolean not null,
    created_at timestamptz not null,
    expires_at timestamptz,
    revoked_at timestamptz,
    last_used_at timestamptz
);
