@param int status
@param String message
@template.part.layout(title = status == 401 ? "Sign in" : "Error " + status, content = @`
  <h1>${status == 401 ? "Sign in" : status == 404 ? "Not found" : "That did not work"}</h1>
  <section>
    <p class="wrap">${message}</p>
    @if(status == 401)
      <form class="filters" method="post" action="/login">
        <label>Token <input type="password" name="token" autocomplete="current-password" required></label>
        <button class="primary">Sign in</button>
      </form>
    @else
      <p><a class="button" href="/">Back to the overview</a></p>
    @endif
  </section>
`)
