-- A destination is an endpoint that gets its messages in batches, from one line. A FIFO endpoint has no config of its own.
do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.endpoint in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            alter table postrider.endpoint
                add column destination_type text,
                add column destination_config postrider.sealed,
                add column batch_size int,
                add column max_wait_seconds int,
                -- The last revision that may have mended what its batch failed for.
                add column mended_revision int,
                -- A node of the first release could else turn order off, and would then be handed its deliveries.
                add constraint endpoint_destination_is_ordered check (destination_type is null or ordered) not valid;
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.endpoint in use for five minutes; end it, and start again';
end
$$;
