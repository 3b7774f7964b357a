@import org.rollcall.console.Health
@import org.rollcall.console.Picture
@import org.rollcall.console.api.Query
@import org.rollcall.console.web.Show
@import org.rollcall.schemas.Text
@import org.rollcall.schemas.view.Selector
@param Picture now
@param Selector selector
@param Query.Page<Picture.Holding> page
@template.part.layout(title = selector.toString(), live = true, content = @`
  <h1>${selector.toString()}</h1>
  <section>
    <h2>Open alerts that touch these VRPs</h2>
    @template.part.alertTable(now, now.openOver(page.items().stream().map(Picture.Holding::ca).distinct().toList()).stream().limit(20).toList(), "None.")
  </section>
  <section>
    <h2>${Text.count(page.total(), "VRP")}</h2>
    @if(page.items().isEmpty())
      <p class="empty">No ROA bears on it.</p>
    @else
      <table>
        <thead><tr><th>State</th><th>VRP</th><th>Relying parties</th><th>ROA</th></tr></thead>
        <tbody>
        @for(Picture.Holding holding : page.items())
          <tr>
            <td>@template.part.health(Health.of(now.tree(), holding.ca()))</td>
            <td class="uri whole">${holding.vrp().toString()}</td>
            <td class="whole">${holding.usable() ? "use it" : "have lost it"}</td>
            <td class="uri"><a href="${Show.link(holding.ca().point())}">${Show.uri(holding.ca().point())}${holding.file()}</a></td>
          </tr>
        @endfor
        </tbody>
      </table>
    @endif
    @template.part.pager(page)
  </section>
`)
