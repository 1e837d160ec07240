-- Reading history. An attempt is a row of attempt or of success, so whoever wants successful ones too comes here.
-- These are inlined. Their fences leave the planner only the index that is meant.

create or replace function postrider.attempts_of_delivery(p_endpoint_id text, p_message_id text)
returns setof postrider.success_attempt
language sql stable
as $$
    select started_at, duration_ms, status_code, succeeded, manual, message_id, id, endpoint_id, url, failure, signature,
           extra_headers, response_headers, response, null::text collate "C"
    from (select * from postrider.attempt where message_id = p_message_id offset 0) a where endpoint_id = p_endpoint_id
    union all
    select * from postrider.success_attempt where endpoint_id = p_endpoint_id and message_id = p_message_id
$$;

create or replace function postrider.attempts_of_message(p_app_id text, p_message_id text)
returns setof postrider.success_attempt
language sql stable
as $$
    select started_at, duration_ms, status_code, succeeded, manual, message_id, id, endpoint_id, url, failure, signature,
           extra_headers, response_headers, response, null::text collate "C"
    from (select * from postrider.attempt where message_id = p_message_id offset 0) a
    union all
    select s.* from postrider.endpoint e,
        lateral (select * from postrider.success_attempt where endpoint_id = e.id and message_id = p_message_id offset 0) s
    where e.app_id = p_app_id
$$;

-- An endpoint's successes between two attempt ids, or '' and '~'. The index gives them in the order of their tick.
create or replace function postrider.successes_between(p_endpoint_id text, p_above text, p_below text)
returns setof postrider.success_attempt
language sql stable
as $$
    select * from postrider.success_attempt
    where hashtextextended(endpoint_id, 0) = hashtextextended(p_endpoint_id, 0)
      and tick >= substr(p_above, 7, 6) and tick < substr(p_below, 7, 6) || '~'
      and (endpoint_id = p_endpoint_id and id > p_above and id < p_below) is true
$$;

-- The same, but only those whose id has later first five digits than its message's.
create or replace function postrider.late_successes_between(p_endpoint_id text, p_above text, p_below text)
returns setof postrider.success_attempt
language sql stable
as $$
    select * from postrider.success_attempt
    where hashtextextended(endpoint_id, 1) = hashtextextended(p_endpoint_id, 1) and tick > substr(message_id, 5, 5) || '~'
      and tick >= substr(p_above, 7, 6) and tick < substr(p_below, 7, 6) || '~'
      and (endpoint_id = p_endpoint_id and id > p_above and id < p_below) is true
$$;

create or replace function postrider.has_large_backlog(p_endpoint_id text) returns boolean
language plpgsql stable
as $$
begin
    return (select sum(pending + retrying) >= 2000 from postrider.backlog where endpoint_id = p_endpoint_id) is true;
end
$$;

-- Beside a large backlog, it is quicker to look among the leased rows of all endpoints than among this one's rows.
create or replace function postrider.leased_deliveries(p_endpoint_id text) returns setof postrider.waiting_delivery
language sql stable
as $$
    select * from postrider.waiting_delivery
    where not postrider.has_large_backlog(p_endpoint_id) and endpoint_id = p_endpoint_id and lease_id is not null
    union all
    select * from (select * from postrider.waiting_delivery
                   where postrider.has_large_backlog(p_endpoint_id) and leased_until is not null
                     and (endpoint_id = p_endpoint_id) is true
                   order by leased_until offset 0) leased
$$;
