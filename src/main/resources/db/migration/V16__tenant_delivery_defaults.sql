-- What holds for all of a tenant's endpoints.
do $$
begin
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            alter table postrider.tenant add column auto_recover boolean not null default false,
                add column disable_on_gone boolean not null default true;
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.tenant in use for five minutes; end it, and start again';
end
$$;
