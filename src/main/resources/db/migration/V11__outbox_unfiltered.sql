-- Marks a delivery that its endpoint's filter has yet to see, so that it can be dropped before it waits for anything.
do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.outbox in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            alter table postrider.outbox add column unfiltered boolean not null default false;
            create index outbox_unfiltered on postrider.outbox (endpoint_id, accepted_at)
                where unfiltered and lease_id is null;
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.outbox in use for five minutes; end it, and start again';
end
$$;
