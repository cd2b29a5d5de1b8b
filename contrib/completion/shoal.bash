# shellcheck shell=bash
# Bash completion for shoal. The program itself lists the choices.

_shoal() {
	local words=() word choice typed=${COMP_WORDS[COMP_CWORD]}

	# Bash splits --flag=value into three words.
	[[ $typed == = ]] && typed=
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ $word == = ]] || words+=("$word")
	done

	COMPREPLY=()
	while IFS=$'\t' read -r choice _; do
		if [[ $choice == FILES ]]; then
			compopt -o default 2>/dev/null
		elif [[ $choice == "$typed"* ]]; then
			COMPREPLY+=("$choice")
		fi
	done < <("${COMP_WORDS[0]/#\~/$HOME}" complete -- "${words[@]}" "$typed" 2>/dev/null)
}

complete -F _shoal shoal
