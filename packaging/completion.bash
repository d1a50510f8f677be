# Bash's completion. packaging/manual.cpp puts the function _cutdensity_table before this.
_cutdensity() {
  local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]}
  local commands= options= operand= value= words= prefix=
  # Bash makes three words of --method=grid.
  if [[ $word == = ]]; then word=; elif [[ $option == = ]]; then option=${COMP_WORDS[COMP_CWORD - 2]}; fi
  if [[ $word == --*=* ]]; then option=${word%%=*} prefix=${word%%=*}= word=${word#*=}; fi
  if [[ ${COMP_WORDS[0]} == *-recheck ]]; then command=recheck; fi
  _cutdensity_table "$command" "$option"

  if [[ $COMP_CWORD == 1 && $command != recheck ]]; then
    value=$commands
  elif [[ -z $value && ($word == -* || -z $operand) ]]; then
    value=$options
  fi
  case ${value:=$operand} in
    CONFIG) words=$("$1" list 2>/dev/null | sed '1d; s/ .*//') ;;
    FILE | NONE) ;;
    *) words=$value ;;
  esac
  if [[ $words && $word == *,* ]]; then prefix+=${word%,*}, word=${word##*,}; fi
  mapfile -t COMPREPLY < <(
    compgen -P "$prefix" -W "$words" -- "$word"
    [[ $value != CONFIG && $value != FILE ]] || compgen -P "$prefix" -f -- "$word"
  )
}
complete -o filenames -F _cutdensity cutdensity cutdensity-recheck
