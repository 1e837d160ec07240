-- Counts the parked deliveries, so that statistics need not read them. Resends and leased rows are left out.
-- Triggers keep it, since many statements park and end rows. They append to the log, which a job folds into the counts.
create type postrider.backlog_change as (hour timestamptz, pending int, retrying int, endpoint_id text collate "C");

create table postrider.backlog_log (
    id bigint generated always as identity primary key,
    changes postrider.backlog_change[] not null
) with (
    autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000,
    autovacuum_vacuum_cost_delay = 0, vacuum_truncate = false, toast_tuple_target = 8160
);
alter table postrider.backlog_log alter changes set storage external;

-- By the hour of the message. A row goes when it counts nothing.
create table postrider.backlog (
    hour timestamptz not null,
    pending bigint not null,
    retrying bigint not null,
    endpoint_id text collate "C" not null,
    primary key (endpoint_id, hour)
) with (
    fillfactor = 70, autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_threshold = 1000,
    autovacuum_vacuum_cost_delay = 0, vacuum_truncate = false
);

-- Here and not with the other functions, since it must work from this commit on, and during a restore.
create function postrider.log_backlog() returns trigger
language plpgsql
set jit = off
as $$
declare
    v_sign int := tg_argv[0];
begin
    if exists (select from changed where lease_id is null) then
        insert into postrider.backlog_log (changes)
        select array_agg(change)
        from (select (date_bin('1 hour', accepted_at, 'epoch'), v_sign * count(*) filter (where failures = 0),
                      v_sign * count(*) filter (where failures > 0), endpoint_id)::postrider.backlog_change as change,
                     row_number() over () as n
              from changed where lease_id is null and resend_no = 0
              group by date_bin('1 hour', accepted_at, 'epoch'), endpoint_id) counted
        group by n / 5000;
    end if;
    return null;
end
$$;
revoke execute on function postrider.log_backlog from public;

-- Nodes may log in as another role than the one that migrates, so these get the owner and the grants of api_key.
do $$
declare
    v_model pg_class := (select c from pg_class c where oid = 'postrider.api_key'::regclass);
    v_name text;
    v_grant record;
begin
    foreach v_name in array array['backlog_log', 'backlog'] loop
        execute format('alter table postrider.%I owner to %s', v_name, v_model.relowner::regrole);
        for v_grant in select * from aclexplode(v_model.relacl) loop
            execute format('grant %s on postrider.%I to %s', v_grant.privilege_type, v_name,
                           case when v_grant.grantee = 0 then 'public' else v_grant.grantee::regrole::text end);
        end loop;
    end loop;
    execute format('alter function postrider.log_backlog owner to %s', v_model.relowner::regrole);
end
$$;

do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.outbox in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            create trigger count_inserted after insert on postrider.outbox
                referencing new table as changed execute function postrider.log_backlog(1);
            create trigger count_deleted after delete on postrider.outbox
                referencing old table as changed execute function postrider.log_backlog('-1');
            create trigger count_before_update after update on postrider.outbox
                referencing old table as changed execute function postrider.log_backlog('-1');
            create trigger count_after_update after update on postrider.outbox
                referencing new table as changed execute function postrider.log_backlog(1);

            insert into postrider.backlog (hour, pending, retrying, endpoint_id)
            select date_bin('1 hour', accepted_at, 'epoch'), count(*) filter (where failures = 0),
                   count(*) filter (where failures > 0), endpoint_id
            from postrider.outbox where lease_id is null and resend_no = 0 group by 1, 4;

            create index outbox_resends on postrider.outbox (endpoint_id, message_id) where resend_no <> 0;
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.outbox in use for five minutes; end it, and start again';
end
$$;
