-- Payload filters. They cannot run in SQL, so a delivery to an endpoint that has one is stored as unfiltered, and a
-- worker gives its verdict soon after, whatever else the delivery waits for. The first attempt asks the filter again,
-- so nothing is sent that it does not want, also by a node of the first release, which ignores the mark.

-- Null if none of the endpoint's parked rows is unfiltered.
create or replace function postrider.awaits_filter_since(p_endpoint_id text) returns timestamptz
language plpgsql stable
as $$
begin
    return (select accepted_at from postrider.outbox where endpoint_id = p_endpoint_id and unfiltered and lease_id is null
            order by accepted_at limit 1);
end
$$;

-- The oldest unfiltered rows of each endpoint, taking the endpoints in turn.
create or replace function postrider.unfiltered_rows(p_endpoint_ids text[], p_most_each int)
returns table (app_id text, endpoint_id text, message_id text, resend_no bigint, payload_bytes int, filter text,
    revision int)
language plpgsql stable
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
#variable_conflict use_column
begin
    return query
    select o.app_id::text, w.id, o.message_id::text, o.resend_no, o.payload_bytes, e.filter, e.revision
    from unnest(p_endpoint_ids) with ordinality as w (id, n),
         lateral (select filter, revision from postrider.endpoint where id = w.id and filter is not null offset 0) e,
         lateral (select *, row_number() over () as place
                  from (select * from postrider.outbox x where x.endpoint_id = w.id and x.unfiltered and x.lease_id is null
                        order by x.accepted_at limit p_most_each) oldest) o
    order by o.place, w.n;
end
$$;

-- Drops the unwanted rows and unmarks the others, unless their endpoint has changed since its filter was read.
-- It waits for no lock: a row that it passes over stays unfiltered. Its signals have the workers look for more.
create or replace function postrider.store_filter_verdicts(
    p_now timestamptz, p_tenant_id text, p_endpoint_ids text[], p_revisions int[], p_message_ids text[],
    p_resend_nos bigint[], p_wanted boolean[])
returns void
language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set jit = off
set enable_hashjoin = off set enable_mergejoin = off
as $$
declare
    -- The endpoint's lock puts this wholly before or after filter_again, which passes over rows that are still marked.
    -- A poll passes over locked rows, which would change the order of its log. So this takes the log's lock too.
    v_free_ids text[] := array(
        select id from (select distinct unnest(p_endpoint_ids) as id, unnest(p_revisions) as revision) w,
             lateral (select polling from postrider.endpoint e where e.id = w.id and e.revision = w.revision
                      offset 0 for share skip locked) unchanged
        where case when polling then pg_try_advisory_xact_lock(hashtextextended('postrider.poll ' || id, 0)) else true end);
    v_endings postrider.ending[];
begin
    with judged as materialized (
        select located.*, v.wanted
        from unnest(p_endpoint_ids, p_message_ids, p_resend_nos, p_wanted) as v (endpoint_id, message_id, resend_no, wanted),
             lateral (select x.ctid as row_id, x.endpoint_id, x.ordering_key, x.unfiltered, x.lease_id from postrider.outbox x
                      where x.endpoint_id = v.endpoint_id and x.message_id = v.message_id and x.resend_no = v.resend_no
                      offset 0 for update skip locked) located
        where v.endpoint_id = any(v_free_ids) and located.unfiltered and located.lease_id is null
    ),
    kept as (
        update postrider.outbox set unfiltered = false where ctid = any(array(select row_id from judged where wanted))
    ),
    gone as (
        delete from postrider.outbox where ctid = any(array(select row_id from judged where not wanted)) returning *
    ),
    -- Lines too, since whoever meant to unblock one of these rows meanwhile has missed it.
    signalled as (
        insert into postrider.outbox_signal (tenant_id, signals)
        select p_tenant_id, array_agg(distinct (endpoint_id, p_now, ordering_key)::postrider.signal)
        from judged having count(*) > 0
    )
    select array_agg((app_id, endpoint_id, message_id, resend_no <> 0, accepted_at, failures, null, null, null)::postrider.ending)
    into v_endings from gone;

    perform postrider.conclude(p_now, v_endings);
end
$$;

-- For an endpoint that has a new filter: marks its oldest rows, and those that are due last, if they have not been
-- attempted. The latter may head a line until their time.
create or replace function postrider.filter_again(p_endpoint_id text, p_limit int) returns void
language plpgsql
set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
begin
    -- A poll would pass over the rows that are locked here.
    perform pg_advisory_xact_lock(hashtextextended('postrider.poll ' || id, 0))
    from postrider.endpoint where id = p_endpoint_id and polling;

    with marked as (
        update postrider.outbox set unfiltered = true
        where ctid = any(array(
            select ctid from postrider.outbox
            where ctid = any(array(select ctid from postrider.outbox where endpoint_id = p_endpoint_id
                                   order by message_id limit p_limit)
                             || array(select ctid from postrider.outbox
                                      where endpoint_id = p_endpoint_id and lease_id is null and not blocked
                                      order by due_at desc limit p_limit))
              and failures = 0 and lease_id is null and not forced and not unfiltered
            for update skip locked))
        returning accepted_at, ordering_key
    )
    insert into postrider.outbox_signal (signals)
    select array_agg(distinct (p_endpoint_id, accepted_at, ordering_key)::postrider.signal)
    from (select ordering_key, min(accepted_at) as accepted_at from marked group by ordering_key) line having count(*) > 0;
end
$$;

-- For messages that the filter does not want when they are recovered. One that failed without an attempt, because its
-- endpoint was disabled, has no other history there, and would be listed as failed for ever.
create or replace function postrider.forget_unwanted(p_endpoint_id text, p_message_ids text[]) returns void
language plpgsql
set enable_seqscan = off set enable_bitmapscan = off set jit = off
as $$
begin
    with gone as (
        delete from postrider.delivery d
        where endpoint_id = p_endpoint_id and message_id = any(p_message_ids) and reason = 'endpoint_disabled'
          and (select bool_or(a.endpoint_id = d.endpoint_id) from postrider.attempt a where a.message_id = d.message_id) is not true
        returning (select created_at from postrider.message m where m.app_id = d.app_id and m.id = d.message_id) as accepted_at
    )
    insert into postrider.tally_log (tallies)
    select array_agg((accepted_at, 0, 0, -1, 0, 0, 0, 0, null, p_endpoint_id)::postrider.tally)
    from gone where accepted_at is not null having count(*) > 0;
end
$$;
