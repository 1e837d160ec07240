-- A delivery whose first attempt succeeded, with that attempt. It stands for a row of delivery and one of attempt.
create table postrider.success (
    started_at timestamptz not null,
    duration_ms int not null,
    status_code smallint not null,
    endpoint_id text collate "C" not null,
    message_id text collate "C" not null,
    -- The attempt's id without its prefix.
    ksuid text collate "C" not null,
    url text not null,
    -- The 32 bytes of a lone v1 signature, or else the header's text, which is longer.
    signature bytea,
    extra_headers postrider.sealed,
    response_headers text,
    response text,
    primary key (endpoint_id, message_id)
);
-- Six digits of a KSUID are an eighth of a second. Keys this short fill their pages, and equal ones are stored once.
create index success_by_tick on postrider.success (hashtextextended(endpoint_id, 0), left(ksuid, 6));
-- Five digits are eight seconds, and a success is late if it is in a later eight than its message. The hash has its own
-- seed, or the planner could take the larger index for this one.
create index success_late on postrider.success (hashtextextended(endpoint_id, 1), left(ksuid, 6))
    where left(ksuid, 6) > substr(message_id, 5, 5) || '~';

create view postrider.success_attempt as
select started_at, duration_ms, status_code, true as succeeded, false as manual, message_id, 'atmpt_' || ksuid as id,
       endpoint_id, url, null::text as failure,
       case when length(signature) = 32 then 'v1,' || encode(signature, 'base64')
            else convert_from(signature, 'UTF8') end as signature,
       extra_headers, response_headers, response, left(ksuid, 6) as tick
from postrider.success;

-- One row, which says how this database's history is stored.
create table postrider.storage (
    -- Whether nodes write to success, which the first release cannot read.
    compact boolean not null,
    -- Messages from before this may lack their rows in message_label. Null if none does.
    labelled_since timestamptz
);
insert into postrider.storage (compact)
values (not exists (select from postrider.tenant) and not exists (select from postrider.node));

-- Nodes may log in as another role than the one that migrates, so these get the owner and the grants of api_key.
do $$
declare
    v_model pg_class := (select c from pg_class c where oid = 'postrider.api_key'::regclass);
    v_name text;
    v_grant record;
begin
    foreach v_name in array array['success', 'success_attempt', 'storage'] loop
        execute format('alter table postrider.%I owner to %s', v_name, v_model.relowner::regrole);
        for v_grant in select * from aclexplode(v_model.relacl) loop
            execute format('grant %s on postrider.%I to %s', v_grant.privilege_type, v_name,
                           case when v_grant.grantee = 0 then 'public' else v_grant.grantee::regrole::text end);
        end loop;
    end loop;
end
$$;

do $$
begin
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            -- In the order in which its readers lock them.
            create or replace view postrider.delivery_state as
            select app_id, endpoint_id, message_id, status::text as status, reason, null::timestamptz as next_attempt_at
            from postrider.delivery
            union all
            select (select e.app_id from postrider.endpoint e where e.id = s.endpoint_id), endpoint_id, message_id,
                   'succeeded', null, null
            from postrider.success s
            union all
            select app_id, endpoint_id, message_id, status, null, next_attempt_at
            from postrider.waiting_delivery;

            create or replace view postrider.waiting_delivery as
            select o.app_id, o.endpoint_id, o.message_id,
                   case when o.failures > 0 or o.lease_id is not null then 'sending' else 'pending' end as status,
                   o.due_at as next_attempt_at, o.resend_no, o.failures, o.lease_id, o.leased_until
            from postrider.outbox o
            where o.resend_no = 0
               or ((select true from postrider.success s
                    where s.endpoint_id = o.endpoint_id and s.message_id = o.message_id) is null
                   and (select d.status from postrider.delivery d
                        where d.endpoint_id = o.endpoint_id and d.message_id = o.message_id) is null
                   and o.resend_no = (select min(twin.resend_no) from postrider.outbox twin
                                      where twin.endpoint_id = o.endpoint_id and twin.message_id = o.message_id));
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.delivery_state in use for five minutes; end it, and start again';
end
$$;
