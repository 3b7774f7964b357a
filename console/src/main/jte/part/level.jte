@import org.rollcall.console.web.Show
@param String level
<span class="badge ${level}"><span aria-hidden="true">${Show.sign(level)}</span> ${level}</span>
