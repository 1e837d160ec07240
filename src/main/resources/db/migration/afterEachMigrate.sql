-- Flyway runs this inside each migration's transaction. PostgreSQL lets everyone execute a new function, and roles
-- that may call postrider.send can see the schema. Default privileges cannot take that away for one schema alone.
-- Only migrations before V7, which makes the table inbox, define functions. Later ones must leave the grants alone.
do $$
begin
    if to_regclass('postrider.inbox') is null then
        revoke execute on all routines in schema postrider from public;
    end if;
end
$$;
