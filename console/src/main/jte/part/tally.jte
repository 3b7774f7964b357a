@import java.util.List
@import org.rollcall.console.Census
@import org.rollcall.console.web.Charts
@import org.rollcall.console.web.Show
@import org.rollcall.schemas.Text
@import org.rollcall.schemas.avro.Condition
@param String name
@param String href
@param Census.Tally tally
@param List<Condition> conditions = List.of()
<li>
  <div class="row">
    <a class="uri" href="${href}">${name}</a>
    <span class="note">
      @for(Condition condition : conditions)<b>${condition.getCode()}</b> · @endfor
      @if(tally.troubled() > 0)<b class="ink critical">${Show.number(tally.troubled())} failing</b> of @endif
      ${Text.count(tally.total(), "CA")}
    </span>
  </div>
  <svg class="bar" width="100%" height="8" aria-hidden="true">
    @for(Charts.Box box : Charts.bar(tally))<rect class="${box.kind()}" x="${box.x()}" width="${box.width()}" height="8"><title>${box.title()}</title></rect>@endfor
  </svg>
</li>
