<elevate>
  <query text="renew loans"><doc id="help"/></query>
</elevate>
