-- Integrations' keys, polling tokens and auto-config tokens. In a table of their own, so that a release that would take
-- them for more finds none. No foreign key leads to a busy table, which this migration would then have to lock too.
create table postrider.narrow_token (
    id text collate "C" primary key,
    purpose text not null,
    tenant_id text collate "C" not null,
    app_id text collate "C" not null,
    -- Null for an integration. While an auto-config subscription is pending, the id that its endpoint will have.
    endpoint_id text collate "C",
    name text not null,
    -- Null sees every event type.
    feature_flags text[],
    -- Raised by each rotation.
    generation int not null,
    token_hash bytea not null unique,
    -- Set if it can be read again.
    token postrider.sealed,
    token_hint text,
    -- Set while a subscription is pending: the key with which its endpoint will sign.
    signing_key postrider.sealed,
    -- The portal token with which it ends.
    link_id text collate "C",
    created_at timestamptz not null,
    updated_at timestamptz not null,
    expires_at timestamptz
);
create index narrow_token_by_app on postrider.narrow_token (app_id, purpose, id);
create index narrow_token_by_endpoint on postrider.narrow_token (endpoint_id);

-- Nodes may log in as another role than the one that migrates, so it gets the owner and the grants of api_key.
do $$
declare
    v_model pg_class := (select c from pg_class c where oid = 'postrider.api_key'::regclass);
    v_grant record;
begin
    execute format('alter table postrider.narrow_token owner to %s', v_model.relowner::regrole);
    for v_grant in select * from aclexplode(v_model.relacl) loop
        execute format('grant %s on postrider.narrow_token to %s', v_grant.privilege_type,
                       case when v_grant.grantee = 0 then 'public' else v_grant.grantee::regrole::text end);
    end loop;
end
$$;

do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.endpoint in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            -- The integration that made it.
            alter table postrider.endpoint add column integration_id text collate "C";
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.endpoint in use for five minutes; end it, and start again';
end
$$;
