-- Null stands for the tenant's default.
do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.endpoint in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            alter table postrider.endpoint add column auto_recover boolean;
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.endpoint in use for five minutes; end it, and start again';
end
$$;

-- A row exists while an endpoint with autoRecover is failing, or has a repair owed, under way or just behind it.
create table postrider.auto_repair (
    endpoint_id text collate "C" primary key,
    tenant_id text collate "C" not null,
    -- When a worker must next look.
    due_at timestamptz not null,
    -- The first failed attempt that no repair has covered yet.
    failed_since timestamptz,
    -- When the oldest message was accepted whose delivery has failed since then. The search for those starts there.
    oldest_accepted_at timestamptz,
    -- An attempt has succeeded after a failure.
    owed boolean not null,
    -- JSON: the repair that is under way.
    repair text,
    -- The next repair starts no sooner.
    rests_until timestamptz,
    probes int not null default 0,
    probed_at timestamptz,
    -- The messages of the last probes, among the deliveries that wait and among those that have failed.
    probed_waiting_id text collate "C" not null default '',
    probed_failed_id text collate "C" not null default ''
) with (autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_threshold = 1000, vacuum_truncate = false);
create index auto_repair_due on postrider.auto_repair (tenant_id, due_at);

-- Nodes may log in as another role than the one that migrates, so it gets the owner and the grants of failure_streak.
do $$
declare
    v_model pg_class := (select c from pg_class c where oid = 'postrider.failure_streak'::regclass);
    v_grant record;
begin
    execute format('alter table postrider.auto_repair owner to %s', v_model.relowner::regrole);
    for v_grant in select * from aclexplode(v_model.relacl) loop
        execute format('grant %s on postrider.auto_repair to %s', v_grant.privilege_type,
                       case when v_grant.grantee = 0 then 'public' else v_grant.grantee::regrole::text end);
    end loop;
end
$$;
