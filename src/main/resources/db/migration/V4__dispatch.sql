-- Claiming parked work and recording what became of it.
-- Due times are on the caller's clock (p_now); leases are on the database's.

-- Folds the signals into endpoint_queue, then makes the node the owner of queues that are due.
create function postrider.adopt_queues(p_node uuid, p_now timestamptz, p_limit int)
returns table (endpoint_id text, revision int)
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
#variable_conflict use_column
declare
    v_signals postrider.signal[];
begin
    with taken as (
        delete from postrider.outbox_signal
        where ctid = any(array(select ctid from postrider.outbox_signal order by id limit 200 for update skip locked))
        returning signals
    )
    select array_agg(s) into v_signals from taken, unnest(signals) s;

    if v_signals is not null then
        -- Locks the queues, in a fixed order, even where it changes nothing.
        insert into postrider.endpoint_queue as q (endpoint_id, due_at)
        select endpoint_id, min(due_at) from unnest(v_signals) group by endpoint_id order by endpoint_id
        on conflict (endpoint_id) do update set due_at = excluded.due_at
            where q.due_at is null or q.due_at > excluded.due_at;

        -- An endpoint that is no longer ordered loses its lines, a portion at a time. Each portion signals the next,
        -- which also finds the new heads if the endpoint has become ordered again in between.
        with released as (
            update postrider.outbox set blocked = false, place_in_line = null, ordering_key = null
            from (select distinct endpoint_id as id from unnest(v_signals) where ordering_key is not null) lined,
                 lateral (select o.ctid as row_id, o.ordering_key as former_key from postrider.outbox o
                          where o.endpoint_id = lined.id and o.place_in_line is not null and o.lease_id is null
                            and not (select e.ordered from postrider.endpoint e where e.id = lined.id)
                          order by o.ordering_key, o.blocked, o.place_in_line limit 500) portion
            where outbox.ctid = portion.row_id and outbox.lease_id is null
            returning lined.id, portion.former_key
        )
        insert into postrider.outbox_signal (signals)
        select array_agg(distinct (id, p_now, former_key)::postrider.signal) from released having count(*) > 0;

        -- Under that lock, a line in which nothing is under way lets its first delivery go.
        with unblocked as (
            update postrider.outbox set blocked = false
            where ctid = any(array(
                select head.ctid
                from (select distinct endpoint_id, ordering_key from unnest(v_signals) where ordering_key is not null) line,
                     lateral (select o.ctid, o.blocked from postrider.outbox o
                              where o.endpoint_id = line.endpoint_id and o.ordering_key = line.ordering_key
                                and o.place_in_line is not null
                              order by o.blocked, o.place_in_line limit 1) head
                where head.blocked))
            returning endpoint_id
        )
        update postrider.endpoint_queue q set due_at = p_now
        where q.endpoint_id = any(array(select distinct endpoint_id from unblocked)) and q.due_at > p_now;
    end if;

    return query
    update postrider.endpoint_queue q set owner = p_node, due_at = null
    where q.endpoint_id = any(array(
        select due.endpoint_id from postrider.endpoint_queue due
        where due.due_at <= p_now and (due.owner is null or due.owner = p_node)
        order by due.due_at limit p_limit for update skip locked))
    returning q.endpoint_id::text, (select e.revision from postrider.endpoint e where e.id = q.endpoint_id);
end
$$;

-- How long until adopt_queues will find something for the node: 0 if signals are waiting, null if nothing is known.
create function postrider.millis_until_due(p_node uuid, p_now_millis bigint) returns bigint
language plpgsql stable
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
begin
    return coalesce(
        (select 0 from postrider.outbox_signal order by id limit 1),
        (select floor(extract(epoch from due_at) * 1000) - p_now_millis from postrider.endpoint_queue
         where due_at is not null and (owner is null or owner = p_node) order by due_at limit 1));
end
$$;

-- Leases due rows of the node's own queues: per endpoint, rows until their cost reaches its allowance.
-- It takes none from an endpoint that changed since the node read it.
create function postrider.claim(
    p_node uuid, p_now timestamptz, p_lease_id bigint, p_bytes_per_unit int,
    p_endpoint_ids text[], p_revisions int[], p_most_rows int[], p_allowances int[])
returns table (app_id text, endpoint_id text, message_id text, resend_no bigint, failures int, payload_bytes int,
    forced boolean, in_line boolean, due_at timestamptz)
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
#variable_conflict use_column
begin
    return query
    update postrider.outbox o set lease_id = p_lease_id, leased_until = postrider.lease_end()
    where o.lease_id is null and o.ctid = any(array(
        select due.ctid
        from unnest(p_endpoint_ids, p_revisions, p_most_rows, p_allowances) as w (endpoint_id, revision, most_rows, allowance),
             lateral (
                 select ctid, sum(cost) over (rows unbounded preceding) - cost as cost_before
                 from (select x.ctid, 1 + x.payload_bytes / p_bytes_per_unit as cost
                       from postrider.outbox x
                       where x.endpoint_id = w.endpoint_id and x.lease_id is null and not x.blocked and x.due_at <= p_now
                       order by x.due_at limit w.most_rows for update skip locked) oldest) due
        where (select q.owner from postrider.endpoint_queue q where q.endpoint_id = w.endpoint_id) = p_node
          and (select e.revision from postrider.endpoint e where e.id = w.endpoint_id) = w.revision
          and due.cost_before < w.allowance))
    returning o.app_id::text, o.endpoint_id::text, o.message_id::text, o.resend_no, o.failures::int, o.payload_bytes,
        o.forced, o.ordering_key is not null, o.due_at;
end
$$;

-- Notes when each of the node's queues is next due, and gives up those that it does not keep.
create function postrider.settle_queues(p_node uuid, p_now timestamptz, p_endpoint_ids text[], p_kept_ids text[])
returns void
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
begin
    -- Lock first and read in a later statement, which then sees all work whose signal has been folded.
    perform from postrider.endpoint_queue where endpoint_id = any(p_endpoint_ids) order by endpoint_id for update;

    update postrider.endpoint_queue q
    set owner = case when q.endpoint_id = any(p_kept_ids) then p_node end,
        due_at = (
            select case
                when e.deleted_at is not null or e.disabled_at is not null then
                    (select p_now from postrider.outbox o where o.endpoint_id = e.id and o.lease_id is null limit 1)
                when e.paused_at is null and not e.polling then
                    (select o.due_at from postrider.outbox o
                     where o.endpoint_id = e.id and o.lease_id is null and not o.blocked order by o.due_at limit 1)
            end
            from postrider.endpoint e where e.id = q.endpoint_id)
    where q.endpoint_id = any(p_endpoint_ids) and q.owner is not distinct from p_node;
end
$$;

create function postrider.record_attempts(
    p_tenant_ids text[], p_app_ids text[], p_endpoint_ids text[], p_message_ids text[], p_ids text[],
    p_started_at bigint[], p_durations_ms int[], p_status_codes int[], p_succeeded boolean[], p_manual boolean[],
    p_urls text[], p_failures text[], p_signatures text[], p_extra_headers bytea[], p_response_headers text[],
    p_responses text[])
returns void
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
begin
    -- A batch is written again when the answer to its commit was lost.
    if exists (select from postrider.attempt where message_id = p_message_ids[1] and id = p_ids[1]) then
        return;
    end if;

    insert into postrider.attempt (app_id, endpoint_id, message_id, id, started_at, duration_ms, status_code, succeeded,
        manual, url, failure, signature, extra_headers, response_headers, response)
    select unnest(p_app_ids), unnest(p_endpoint_ids), unnest(p_message_ids), unnest(p_ids),
        postrider.instant(unnest(p_started_at)), unnest(p_durations_ms), unnest(p_status_codes), unnest(p_succeeded),
        unnest(p_manual), unnest(p_urls), unnest(p_failures), unnest(p_signatures), unnest(p_extra_headers),
        unnest(p_response_headers), unnest(p_responses);

    insert into postrider.tally_log (tallies)
    select array_agg((postrider.instant(started_at), 0, 0, 0, 0, succeeded::int, (not succeeded)::int, duration_ms,
                      tenant_id, endpoint_id)::postrider.tally)
    from (select unnest(p_tenant_ids) as tenant_id, unnest(p_endpoint_ids) as endpoint_id,
                 unnest(p_started_at) as started_at, unnest(p_durations_ms) as duration_ms,
                 unnest(p_succeeded) as succeeded) a;
end
$$;

-- An outbox row that has just been deleted, and why. No status means that it leaves no trace: a filter dropped it.
create type postrider.ending as (
    app_id text collate "C",
    endpoint_id text collate "C",
    message_id text collate "C",
    manual boolean,
    accepted_at timestamptz,
    failures int,
    ordering_key text collate "C",
    status postrider.delivery_status,
    reason text
);

-- The part of conclude for resends, which may find that their delivery has ended before, or is still being retried.
create function postrider.conclude_resends(p_now timestamptz, p_resends postrider.ending[])
returns table (endpoint_id text, message_id text, news text)
language plpgsql
set enable_hashjoin = on
as $$
#variable_conflict use_column
declare
    v_resent postrider.ending;
    v_scheduled postrider.outbox;
    v_endings postrider.ending[] := p_resends;
begin
    -- A resend that succeeds also ends the retries of its delivery.
    for v_resent in select * from unnest(p_resends) where status = 'succeeded' loop
        delete from postrider.outbox
        where endpoint_id = v_resent.endpoint_id and message_id = v_resent.message_id and resend_no = 0
        returning * into v_scheduled;
        if found then
            v_resent.failures := v_scheduled.failures;
            v_resent.ordering_key := v_scheduled.ordering_key;
            v_endings := v_endings || v_resent;
        end if;
    end loop;

    return query
    with ended as materialized (
        select distinct on (endpoint_id, message_id) *
        from unnest(v_endings) e
        where status is not null
          -- A resend that fails leaves the delivery to its retries.
          and (select o.resend_no from postrider.outbox o
               where o.endpoint_id = e.endpoint_id and o.message_id = e.message_id and o.resend_no = 0) is null
        order by endpoint_id, message_id, status, failures desc
    ),
    stored as (
        insert into postrider.delivery as d (app_id, endpoint_id, message_id, status, reason)
        select app_id, endpoint_id, message_id, status, reason from ended
        on conflict (endpoint_id, message_id) do update set status = 'succeeded', reason = null, recovered_from = d.status
            where excluded.status = 'succeeded' and d.status <> 'succeeded'
        returning endpoint_id, message_id, status, recovered_from
    ),
    -- A full join is always hashed or merged, whatever the planner guesses about the size of a batch.
    changed as materialized (
        select endpoint_id, message_id, e.accepted_at, e.failures, s.status, s.recovered_from
        from ended e full join stored s using (endpoint_id, message_id)
    ),
    tallied as (
        insert into postrider.tally_log (tallies)
        select array_agg((accepted_at, 0,
                          (status = 'succeeded')::int,
                          (status = 'failed')::int - (recovered_from is not distinct from 'failed')::int,
                          (status = 'canceled')::int - (recovered_from is not distinct from 'canceled')::int,
                          0, 0, 0, null, endpoint_id)::postrider.tally)
        from changed where status is not null
        having count(*) > 0
    ),
    signalled as (
        insert into postrider.outbox_signal (signals)
        select array_agg((endpoint_id, p_now, ordering_key)::postrider.signal)
        from unnest(v_endings) where ordering_key is not null
        having count(*) > 0
    )
    select endpoint_id::text, message_id::text, 'recovered'
    from changed where status = 'succeeded' and (failures >= 4 or recovered_from = 'failed');
end
$$;

-- The one way that a delivery ends: stores its state, counts it, and lets the next in line go.
-- Gives those that the tenant is told of: 'exhausted', or 'recovered' after it was told of trouble.
create function postrider.conclude(p_now timestamptz, p_endings postrider.ending[])
returns table (endpoint_id text, message_id text, news text)
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
#variable_conflict use_column
declare
    v_resends postrider.ending[] := array(select e from unnest(p_endings) e where manual);
begin
    return query
    with ended as materialized (select * from unnest(p_endings) where not manual),
    -- No state is stored while a delivery's own row is in the outbox, so there is none to replace.
    stored as (
        insert into postrider.delivery (app_id, endpoint_id, message_id, status, reason)
        select app_id, endpoint_id, message_id, status, reason from ended where status is not null
    ),
    tallied as (
        insert into postrider.tally_log (tallies)
        select array_agg((accepted_at, 0, (status = 'succeeded')::int, (status = 'failed')::int,
                          (status = 'canceled')::int, 0, 0, 0, null, endpoint_id)::postrider.tally)
        from ended where status is not null
        having count(*) > 0
    ),
    signalled as (
        insert into postrider.outbox_signal (signals)
        select array_agg((endpoint_id, p_now, ordering_key)::postrider.signal)
        from ended where ordering_key is not null
        having count(*) > 0
    )
    select endpoint_id::text, message_id::text, case when status = 'failed' then 'exhausted' else 'recovered' end
    from ended
    where reason in ('retries_exhausted', 'payload_expired') or (status = 'succeeded' and failures >= 4);

    if v_resends <> '{}' then
        return query select * from postrider.conclude_resends(p_now, v_resends);
    end if;
end
$$;

-- Ends leased rows. One whose lease has passed to another node is left alone.
create function postrider.end_leased(
    p_now timestamptz, p_endpoint_ids text[], p_message_ids text[], p_resend_nos bigint[], p_lease_ids bigint[],
    p_statuses text[], p_reasons text[])
returns table (endpoint_id text, message_id text, news text)
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
set enable_hashjoin = off set enable_mergejoin = off
as $$
#variable_conflict use_column
declare
    v_endings postrider.ending[];
begin
    with gone as (
        delete from postrider.outbox o
        using (select unnest(p_endpoint_ids) as endpoint_id, unnest(p_message_ids) as message_id,
                      unnest(p_resend_nos) as resend_no, unnest(p_lease_ids) as lease_id, unnest(p_statuses) as status,
                      unnest(p_reasons) as reason) r,
              lateral (select x.ctid as row_id from postrider.outbox x
                       where x.endpoint_id = r.endpoint_id and x.message_id = r.message_id and x.resend_no = r.resend_no
                       offset 0) located
        where o.ctid = located.row_id and o.lease_id = r.lease_id
        returning (o.app_id, o.endpoint_id, o.message_id, o.resend_no <> 0, o.accepted_at, o.failures, o.ordering_key,
                   r.status::postrider.delivery_status, r.reason)::postrider.ending as ending
    )
    select array_agg(ending) into v_endings from gone;

    return query select * from postrider.conclude(p_now, v_endings);
end
$$;

-- Parks leased rows again: for a retry when a due time is given, else just as they were.
-- Gives those that have now failed for the fourth time.
create function postrider.park_leased(
    p_now timestamptz, p_endpoint_ids text[], p_message_ids text[], p_resend_nos bigint[], p_lease_ids bigint[],
    p_retry_at bigint[])
returns table (endpoint_id text, message_id text, news text)
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
set enable_hashjoin = off set enable_mergejoin = off
as $$
#variable_conflict use_column
begin
    return query
    with parked as (
        update postrider.outbox o
        set lease_id = null, leased_until = null, due_at = coalesce(postrider.instant(r.retry_at), o.due_at),
            failures = o.failures + (r.retry_at is not null)::int
        from unnest(p_endpoint_ids, p_message_ids, p_resend_nos, p_lease_ids, p_retry_at)
                 as r (endpoint_id, message_id, resend_no, lease_id, retry_at),
             lateral (select x.ctid as row_id from postrider.outbox x
                      where x.endpoint_id = r.endpoint_id and x.message_id = r.message_id and x.resend_no = r.resend_no
                      offset 0) located
        where o.ctid = located.row_id and o.lease_id = r.lease_id
        returning o.endpoint_id, o.message_id, o.due_at, r.retry_at is not null and o.failures = 4 as failing
    ),
    signalled as (
        insert into postrider.outbox_signal (signals)
        select array_agg((p.endpoint_id,
                          -- An endpoint that was closed during the attempt is looked at now, which ends the row.
                          case when (select coalesce(e.deleted_at, e.disabled_at) from postrider.endpoint e
                                     where e.id = p.endpoint_id) is null then p.due_at else p_now end,
                          null)::postrider.signal)
        from (select endpoint_id, min(due_at) as due_at from parked group by endpoint_id) p
        having count(*) > 0
    )
    select endpoint_id::text, message_id::text, 'failing' from parked where failing;
end
$$;

create function postrider.renew_leases(
    p_endpoint_ids text[], p_message_ids text[], p_resend_nos bigint[], p_lease_ids bigint[])
returns void
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
set enable_hashjoin = off set enable_mergejoin = off
as $$
begin
    update postrider.outbox o set leased_until = postrider.lease_end()
    from unnest(p_endpoint_ids, p_message_ids, p_resend_nos, p_lease_ids) as r (endpoint_id, message_id, resend_no, lease_id),
         lateral (select x.ctid as row_id from postrider.outbox x
                  where x.endpoint_id = r.endpoint_id and x.message_id = r.message_id and x.resend_no = r.resend_no
                  offset 0) located
    where o.ctid = located.row_id and o.lease_id = r.lease_id;
end
$$;

-- Frees the rows and queues of nodes that have stopped renewing. Gives how many there were.
-- Unless it is thorough, it looks only at leases that have just ended. That spares it the index entries of all the
-- deliveries since, which stay while any long transaction is open.
create function postrider.free_expired_leases(p_now timestamptz, p_thorough boolean) returns int
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
declare
    v_since timestamptz := case when p_thorough then '-infinity' else statement_timestamp() - interval '15 seconds' end;
    v_rows int;
    v_queues int;
begin
    with freed as (
        update postrider.outbox set lease_id = null, leased_until = null
        where ctid = any(array(select ctid from postrider.outbox
                               where leased_until >= v_since and leased_until < statement_timestamp()
                               limit 10000 for update skip locked))
        returning endpoint_id
    ),
    signalled as (
        insert into postrider.outbox_signal (signals)
        select array_agg(distinct (endpoint_id, p_now, null)::postrider.signal) from freed having count(*) > 0
    )
    select count(*) into v_rows from freed;

    delete from postrider.node
    where id in (select id from postrider.node where leased_until < statement_timestamp() for update skip locked);

    update postrider.endpoint_queue set owner = null, due_at = p_now
    where endpoint_id = any(array(
        select endpoint_id from postrider.endpoint_queue
        where owner is not null and owner <> all(array(select id from postrider.node))
        for update skip locked));
    get diagnostics v_queues = row_count;
    return v_rows + v_queues;
end
$$;

-- Ends up to p_limit parked deliveries of an endpoint that is disabled (failed, so recoverable) or deleted (canceled).
create function postrider.end_parked_if_closed(p_now timestamptz, p_endpoint_id text, p_limit int) returns int
language plpgsql
set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
declare
    v_deleted boolean;
    v_endings postrider.ending[];
begin
    select deleted_at is not null into v_deleted from postrider.endpoint
    where id = p_endpoint_id and coalesce(deleted_at, disabled_at) is not null;
    if not found then
        return 0;
    end if;

    with gone as (
        delete from postrider.outbox
        where ctid = any(array(select ctid from postrider.outbox where endpoint_id = p_endpoint_id and lease_id is null
                               limit p_limit for update skip locked))
        returning *
    )
    select array_agg((app_id, endpoint_id, message_id, resend_no <> 0, accepted_at, failures, ordering_key,
                      case when v_deleted then 'canceled' else 'failed' end::postrider.delivery_status,
                      case when v_deleted then 'endpoint_deleted' else 'endpoint_disabled' end)::postrider.ending)
    into v_endings from gone;

    perform postrider.conclude(p_now, v_endings);
    return coalesce(cardinality(v_endings), 0);
end
$$;

-- Folds the tally log into the counts and the failure streaks, on one node at a time.
-- Gives the endpoints whose attempts have now all failed for p_disable_after.
create function postrider.fold_tallies(p_disable_after interval)
returns table (endpoint_id text, failing_since timestamptz)
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
set work_mem = '32MB'
as $$
#variable_conflict use_column
declare
    v_streaks postrider.failure_streak[];
    v_recovered_ids text[];
begin
    if not pg_try_advisory_xact_lock(hashtextextended('postrider.fold_tallies', 0)) then
        return;
    end if;

    with taken as (
        delete from postrider.tally_log
        where ctid = any(array(select ctid from postrider.tally_log order by id limit 5000))
        returning tallies
    ),
    entry as materialized (select t.* from taken, unnest(tallies) t),
    per_hour as materialized (
        select endpoint_id, date_bin('1 hour', at, 'epoch') as hour, sum(succeeded) as succeeded, sum(failed) as failed,
               sum(canceled) as canceled, sum(good_attempts) as good_attempts, sum(bad_attempts) as bad_attempts,
               sum(duration_ms) as duration_ms
        from entry where endpoint_id is not null group by 1, 2
    ),
    per_minute as materialized (
        select tenant_id, date_bin('1 minute', at, 'epoch') as minute, sum(accepted) as accepted,
               sum(good_attempts) as good_attempts, sum(bad_attempts) as bad_attempts
        from entry where tenant_id is not null group by 1, 2
    ),
    endpoints as (
        insert into postrider.endpoint_tally as t
            (endpoint_id, hour, succeeded, failed, canceled, good_attempts, bad_attempts, duration_ms)
        select * from per_hour
        on conflict (endpoint_id, hour) do update
        set succeeded = t.succeeded + excluded.succeeded, failed = t.failed + excluded.failed,
            canceled = t.canceled + excluded.canceled, good_attempts = t.good_attempts + excluded.good_attempts,
            bad_attempts = t.bad_attempts + excluded.bad_attempts, duration_ms = t.duration_ms + excluded.duration_ms
    ),
    tenants as (
        insert into postrider.tenant_tally as t (tenant_id, day, accepted, good_attempts, bad_attempts)
        select tenant_id, (minute at time zone 'UTC')::date, sum(accepted), sum(good_attempts), sum(bad_attempts)
        from per_minute group by 1, 2
        on conflict (tenant_id, day) do update
        set accepted = t.accepted + excluded.accepted, good_attempts = t.good_attempts + excluded.good_attempts,
            bad_attempts = t.bad_attempts + excluded.bad_attempts
    ),
    installation as (
        insert into postrider.installation_tally as t (minute, accepted, good_attempts, bad_attempts)
        select minute, sum(accepted), sum(good_attempts), sum(bad_attempts) from per_minute group by 1
        on conflict (minute) do update
        set accepted = t.accepted + excluded.accepted, good_attempts = t.good_attempts + excluded.good_attempts,
            bad_attempts = t.bad_attempts + excluded.bad_attempts
    ),
    -- The failures of each endpoint that came after its last success.
    trailing_failure as (
        select endpoint_id, at
        from (select endpoint_id, at, bad_attempts,
                     max(at) filter (where good_attempts > 0) over (partition by endpoint_id) as last_success_at
              from entry
              where good_attempts + bad_attempts > 0
                and (endpoint_id in (select endpoint_id from per_hour where bad_attempts > 0)) is true) attempt
        where bad_attempts > 0 and (last_success_at is null or at > last_success_at)
    )
    select array(select (endpoint_id, min(at), max(at))::postrider.failure_streak
                 from trailing_failure group by endpoint_id order by endpoint_id),
           array(select endpoint_id from per_hour where good_attempts > 0)
    into v_streaks, v_recovered_ids;

    delete from postrider.failure_streak where endpoint_id = any(v_recovered_ids);

    return query
    with streak as (
        insert into postrider.failure_streak as s select * from unnest(v_streaks)
        on conflict (endpoint_id) do update
        -- After a silence as long as the limit, a failure starts a new streak.
        set failing_since = case when excluded.failing_since - s.last_failure_at > p_disable_after
                                 then excluded.failing_since else s.failing_since end,
            last_failure_at = greatest(s.last_failure_at, excluded.last_failure_at)
        returning *
    )
    select endpoint_id::text, failing_since from streak where last_failure_at - failing_since >= p_disable_after;
end
$$;
