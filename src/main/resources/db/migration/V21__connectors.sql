-- Connectors, and what an endpoint that is made from one for a chat service needs.
do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.endpoint in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            alter table postrider.endpoint
                add column min_interval_seconds int,
                -- The URL is then in url_with_credentials alone, and url has a stand-in.
                add column url_is_secret boolean not null default false,
                -- The first release would save a stand-in over the URL, or a new URL in plain.
                add constraint endpoint_secret_url_is_sealed check (
                    not url_is_secret or deleted_at is not null
                    or (url_with_credentials is not null and url like '%/********')) not valid;
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.endpoint in use for five minutes; end it, and start again';
end
$$;

-- No foreign key leads to the tenant, since making one would lock a second busy table.
create table postrider.connector (
    id text collate "C" primary key,
    tenant_id text collate "C" not null,
    uid text collate "C",
    kind text not null,
    product_type text not null,
    name text not null,
    description text not null,
    instructions text not null,
    logo text,
    allowed_event_types text[],
    feature_flags text[],
    transformation text not null,
    transformation_updated_at timestamptz not null,
    created_at timestamptz not null,
    updated_at timestamptz not null,
    constraint connector_uid_unique unique (tenant_id, uid)
);

-- The built-in connectors that a tenant does not offer to its customers.
create table postrider.hidden_connector (
    tenant_id text collate "C" not null,
    kind text collate "C" not null,
    primary key (tenant_id, kind)
);

-- Nodes may log in as another role than the one that migrates, so each gets the owner and the grants of event_type.
do $$
declare
    v_model pg_class := (select c from pg_class c where oid = 'postrider.event_type'::regclass);
    v_table text;
    v_grant record;
begin
    foreach v_table in array array['connector', 'hidden_connector'] loop
        execute format('alter table postrider.%I owner to %s', v_table, v_model.relowner::regrole);
        for v_grant in select * from aclexplode(v_model.relacl) loop
            execute format('grant %s on postrider.%I to %s', v_grant.privilege_type, v_table,
                           case when v_grant.grantee = 0 then 'public' else v_grant.grantee::regrole::text end);
        end loop;
    end loop;
end
$$;
