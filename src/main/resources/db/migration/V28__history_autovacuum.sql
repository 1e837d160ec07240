-- At its default pace, autovacuum falls behind retention at 10,000 messages a second, and these tables grow
-- without end. This gives it ten times that, unless the server is as quick or an operator has chosen a table's pace.
-- No node waits for these locks.
do $$
declare
    v_table regclass;
begin
    if coalesce(nullif(current_setting('autovacuum_vacuum_cost_limit'), '-1'), current_setting('vacuum_cost_limit'))::int >= 2000 then
        return;
    end if;
    set local lock_timeout = '5min';
    for v_table in
        select oid from pg_class
        where relnamespace = 'postrider'::regnamespace
          and relname in ('message', 'message_label', 'message_event_id', 'idempotency_key', 'success', 'delivery',
                          'attempt', 'poll_entry')
          and not exists (select from unnest(reloptions) option where option ^@ 'autovacuum_vacuum_cost_')
    loop
        execute format('alter table %s set (autovacuum_vacuum_cost_limit = 2000)', v_table);
    end loop;
end
$$;
