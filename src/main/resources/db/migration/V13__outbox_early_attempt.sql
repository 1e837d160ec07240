-- scheduled_at is set while a retry is brought forward, and is the time that it goes back to if that attempt fails.
-- repairs counts how often an automatic repair has done so. batched is true once a destination's row is part of a batch.
do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.outbox in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            alter table postrider.outbox
                add column scheduled_at timestamptz, add column repairs smallint, add column batched boolean;
            create index outbox_retrying on postrider.outbox (endpoint_id, message_id)
                where failures > 0 and lease_id is null;
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.outbox in use for five minutes; end it, and start again';
end
$$;
